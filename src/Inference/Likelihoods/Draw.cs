namespace Lifebound.Inference.Likelihoods;

/// <summary>A function of a model's parameters, at eight values of them.</summary>
internal delegate Vec DrawFunction(Draw draw);

/// <summary>Eight values of every parameter of a model, one to a lane. The model says which is where.</summary>
internal sealed class Draw(Vec[] values)
{
    public Draw(int size)
        : this(new Vec[size]) { }

    public Vec[] Values => values;

    /// <summary>
    /// The normal score that places a future observation within its distribution. Zero is its median.
    /// </summary>
    public Vec Future { get; set; }

    /// <summary>Whether every lane has the same parameters, as in a fit of the observed data.</summary>
    public bool IsOnePoint => Array.TrueForAll(values, each => AreEqual(each, each.First).All);

    public ref Vec this[int index] => ref values[index];

    public Draw Copy() => WithFuture(Future);

    public Draw WithFuture(in Vec score) => new([.. values]) { Future = score };
}
