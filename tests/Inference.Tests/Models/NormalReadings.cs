using Lifebound.Domain.Quantities;
using Lifebound.Inference.Likelihoods;
using Lifebound.Inference.Models;
using Lifebound.Inference.Numerics;

namespace Lifebound.Inference.Tests.Models;

/// <summary>A second model written to the recipe in CONTRIBUTING.md, with two parameters and a unit.</summary>
internal sealed class NormalReadings(double[] observed) : DualLikelihood(
    DualParameter.Real("mean", observed.Average(), observed.Max() - observed.Min()), DualParameter.Positive("sd"))
{
    public static readonly double[] Example = [9.1, 10.4, 8.7, 11.9, 10.2, 9.6, 12.3, 10.8];

    private readonly Vec[] values = Array.ConvertAll(observed, value => (Vec)value);

    public static Estimand MeanOverSd { get; } = new Ratio();

    public override ModelTraits Traits => new Read(values.Length);

    public static NormalReadings Of(Writing writing)
    {
        var values = Enumerable.Repeat(Example, 10).SelectMany(each => each, (_, value) => value * writing.Unit);
        return new([.. writing.IsReversed ? values.Reverse() : values]);
    }

    public override void Simulate(Draw truth, Func<Vec> nextUniforms)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var uniform = nextUniforms();
            values[i] = truth[0] + (VecMath.Exp(truth[1]) * Gaussian.Score(uniform, 1 - uniform));
        }
    }

    protected override NormalReadings Copy() => new(observed);

    protected override Vec[] Guess() => [values[0], Math.Log(observed.Max() - observed.Min())];

    protected override void AddTerms(ReadOnlySpan<Dual> linked, DualSum sum)
    {
        foreach (var value in values)
        {
            var z = (value - linked[0]) * DualMath.Exp(-linked[1]);
            sum.Add(1, (-0.5 * z * z) - linked[1]);
        }
    }

    private sealed class Read(int count) : ModelTraits(count, parameters: 2)
    {
        public override string Name => "normal readings";
    }

    private sealed class Ratio() : Estimand(Quantity.Mean(), Support.Real)
    {
        public override Vec At(Draw draw) => draw[0] / VecMath.Exp(draw[1]);
    }
}
