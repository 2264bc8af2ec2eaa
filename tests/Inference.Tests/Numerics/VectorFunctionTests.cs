using Lifebound.Inference.Numerics;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Numerics;

public class VectorFunctionTests
{
    private delegate Vec VectorFunction(in Vec x);

    /// <summary>A function that crosses zero by cancellation is allowed an absolute error there.</summary>
    private static readonly Dictionary<string, (VectorFunction Function, double Relative, double Absolute)> Functions =
        new()
        {
            ["Exp"] = (VecMath.Exp, 1e-15, 0),
            ["ExpM1"] = (VecMath.ExpM1, 1e-15, 0),
            ["Log"] = (VecMath.Log, 1e-15, 0),
            ["Log1P"] = (VecMath.Log1P, 1e-15, 0),
            ["Softplus"] = (VecMath.Softplus, 1e-15, 0),
            ["LogSoftplus"] = (VecMath.LogSoftplus, 1e-15, 1e-15),
            ["Log1MExp"] = (VecMath.Log1MExp, 1e-15, 0),
            ["LogExpM1"] = (VecMath.LogExpM1, 1e-15, 1e-15),
            ["LogExpM1OfExp"] = (VecMath.LogExpM1OfExp, 1e-15, 1e-15),
            ["Log1MExpOfExp"] = (VecMath.Log1MExpOfExp, 1e-14, 0),
            ["LogNegLog1MExp"] = (VecMath.LogNegLog1MExp, 1e-15, 1e-15),
            ["ExprelElasticity"] = (VecMath.ExprelElasticity, 1e-11, 0),
            ["LogGamma"] = (LogGamma.Of, 1e-14, 2e-14),
            ["HarmonicOfExp"] = (Harmonic.OfExp, 1e-9, 0),
        };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Matches_mpmath_at_its_edges(string name)
    {
        var (function, relative, absolute) = Functions[name];
        var row = Oracle.Read<Row>("functions").Single(row => row.Name == name);
        for (var i = 0; i < row.X.Length; i++)
        {
            Oracle.Near(row.Values[i], function(row.X[i]).First, relative, absolute, $"at {row.X[i]}");
            Assert.Equal(function(row.X[i]).First, function(Vec.LoadPadded(row.X, i)).First);
        }
    }

    [Fact]
    public void Exp_and_Log_match_the_scalar_ones_over_their_whole_range()
    {
        var random = new Random(1);
        for (var i = 0; i < 100_000; i++)
        {
            var x = (2 * random.NextDouble() - 1) * (i % 2 == 0 ? 708 : 2);
            Assert.InRange(VecMath.Exp(x).First / Math.Exp(x), 1 - 5e-16, 1 + 5e-16);
            Assert.InRange(VecMath.Log(Math.Exp(x)).First / Math.Log(Math.Exp(x)), 1 - 5e-16, 1 + 5e-16);
        }
    }

    [Theory]
    [InlineData("Exp", double.NegativeInfinity, 0)]
    [InlineData("Exp", 1e300, double.PositiveInfinity)]
    [InlineData("Exp", double.NaN, double.NaN)]
    [InlineData("ExpM1", double.NegativeInfinity, -1)]
    [InlineData("Log", 0, double.NegativeInfinity)]
    [InlineData("Log", -1, double.NaN)]
    [InlineData("Log", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("Log1P", -1, double.NegativeInfinity)]
    [InlineData("Log1MExp", 0, double.NegativeInfinity)]
    [InlineData("Log1MExp", double.PositiveInfinity, 0)]
    [InlineData("Softplus", double.NegativeInfinity, 0)]
    [InlineData("LogExpM1OfExp", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("LogNegLog1MExp", 0, double.PositiveInfinity)]
    public void Takes_its_limit_at_the_ends(string name, double x, double expected) =>
        Assert.Equal(expected, Functions[name].Function(x).First);

    [Fact]
    public void Forked_streams_are_uniform_and_unrelated()
    {
        var root = new RandomStream(1);
        double[] firsts = [.. Enumerable.Range(0, 50_000).Select(key => root.Fork(key).NextUniform())];
        Oracle.Uniform(firsts);
        Oracle.Uniform(firsts.Chunk(2).Select(pair => (pair[0] - pair[1] + 1) % 1));
        Oracle.Uniform(Enumerable.Range(0, 50_000).Select(key => root.Fork(key % 200).Fork(key / 200).NextUniform()));
        Assert.NotEqual(root.Fork(1).Fork(2).NextBits(), root.Fork(2).Fork(1).NextBits());
    }

    private sealed record Row(string Name, double[] X, double[] Values);
}
