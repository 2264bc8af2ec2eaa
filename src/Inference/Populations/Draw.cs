using Lifebound.Inference.Families;

namespace Lifebound.Inference.Populations;

/// <summary>A function of a model's parameters, at eight values of them.</summary>
internal delegate Vec DrawFunction(Draw draw);

/// <summary>Eight values of every parameter of a model, one to a lane.</summary>
internal sealed class Draw(int components, int extras = 0)
{
    /// <summary>The distribution of each component; with terms, at the centre of the conditions.</summary>
    public LifeDistribution[] Lives { get; } = new LifeDistribution[components];

    /// <summary>For each component, the ln λ that stands for λ = 0.</summary>
    public double[] LeastLogShapes { get; } = [.. Enumerable.Repeat(double.NegativeInfinity, components)];

    /// <summary>The slopes of the terms, or a threshold or a fraction. The model says which is where.</summary>
    public Vec[] Extras { get; } = new Vec[extras];

    /// <summary>
    /// The normal score that places a future observation within its distribution. Zero is its median.
    /// </summary>
    public Vec Future { get; set; }

    /// <summary>Whether every lane has the same parameters, as in a fit of the observed data.</summary>
    public bool IsOnePoint =>
        Array.TrueForAll(Lives, life => IsUniform(life.Shape.Log) && IsUniform(life.Offset))
        && Array.TrueForAll(Extras, IsUniform);

    public void Set(int component, in LifeDistribution life, double leastLogShape)
    {
        Lives[component] = life;
        LeastLogShapes[component] = leastLogShape;
    }

    public Draw Copy()
    {
        var copy = new Draw(Lives.Length, Extras.Length) { Future = Future };
        Lives.CopyTo(copy.Lives, 0);
        LeastLogShapes.CopyTo(copy.LeastLogShapes, 0);
        Extras.CopyTo(copy.Extras, 0);
        return copy;
    }

    public Draw WithFuture(in Vec score)
    {
        var copy = Copy();
        copy.Future = score;
        return copy;
    }

    private static bool IsUniform(Vec values) => AreEqual(values, values.First).All;
}
