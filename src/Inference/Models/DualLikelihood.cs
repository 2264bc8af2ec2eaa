namespace Lifebound.Inference.Models;

/// <summary>A parameter of a <see cref="DualLikelihood"/>.</summary>
internal sealed record DualParameter
{
    private DualParameter(string name, Support range, double origin = 0, double unit = 1) =>
        (Name, Range, Origin, Unit) = (name, range, origin, unit);

    public string Name { get; }

    public Support Range { get; }

    /// <summary>Its coordinate is its linked value, less this, in units of <see cref="Unit"/>.</summary>
    public double Origin { get; }

    public double Unit { get; }

    public static DualParameter Probability(string name) => new(name, Support.Unit);

    public static DualParameter Positive(string name) => new(name, Support.Positive);

    /// <summary>One that may be any number. Searches need coordinates of order one, so the data place it.</summary>
    /// <param name="near">A value near its estimate.</param>
    /// <param name="unit">A change in it that one observation would show, such as the observations' spread.</param>
    public static DualParameter Real(string name, double near, double unit) => new(name, Support.Real, near, unit);
}

/// <summary>
/// The short way to write a model: named parameters, one log-likelihood in dual numbers, and a simulator. A draw holds
/// the parameters as linked values, stretched over the whole line by <see cref="Support.Link"/>, so that a probability
/// keeps its digits at both ends.
/// </summary>
internal abstract class DualLikelihood(params DualParameter[] parameters) : LaneLikelihood
{
    private readonly DualSum sum = new([.. Enumerable.Range(0, parameters.Length)]);
    private readonly Dual[] linked = new Dual[parameters.Length];
    private Draw truth = new(parameters.Length);

    public ModelParameter[] Parameters { get; } =
    [
        .. parameters.Select((each, i) =>
            new ModelParameter(each.Name, each.Range, draw => Map(draw[i], each.Range.Unlink))),
    ];

    /// <summary>Those of the data that it holds.</summary>
    public abstract ModelTraits Traits { get; }

    public override Coordinate[] Coordinates { get; } = Array.ConvertAll(parameters, _ => new Coordinate());

    public override int DrawSize => Size;

    public sealed override DualLikelihood Fork()
    {
        var fork = Copy();
        fork.Cancellation = Cancellation;
        return fork;
    }

    public sealed override void Start(Span<Vec> point, double shift) => Locate(Guess(), point);

    public sealed override void Realize(ReadOnlySpan<Vec> point, Span<Vec> draw)
    {
        for (var i = 0; i < point.Length; i++)
        {
            draw[i] = parameters[i].Origin + (parameters[i].Unit * point[i]);
        }
    }

    public sealed override void Locate(ReadOnlySpan<Vec> draw, Span<Vec> point)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = (draw[i] - parameters[i].Origin) / parameters[i].Unit;
        }

        Confine(point);
    }

    public sealed override void Aim(Draw truth) => this.truth = truth;

    public sealed override void Simulate(in RandomStream random)
    {
        var stream = random;
        Simulate(truth, () => stream.NextUniforms());
    }

    /// <summary>
    /// Replaces the data by a simulated test in each lane. Uniform values that are alike in all lanes must give one
    /// test in all.
    /// </summary>
    public abstract void Simulate(Draw truth, Func<Vec> nextUniforms);

    /// <summary>A new instance with the same design and the same parameters.</summary>
    protected abstract DualLikelihood Copy();

    /// <summary>Rough linked values of the parameters, from the data that it holds.</summary>
    protected abstract Vec[] Guess();

    /// <summary>Adds the log-likelihood of each observation.</summary>
    protected abstract void AddTerms(ReadOnlySpan<Dual> linked, DualSum sum);

    protected sealed override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        sum.Begin(withDerivatives: !gradient.IsEmpty);
        for (var i = 0; i < linked.Length; i++)
        {
            linked[i] = parameters[i].Origin + (parameters[i].Unit * sum.Of(point, i));
        }

        AddTerms(linked, sum);
        return sum.End(gradient, information);
    }
}
