namespace Lifebound.Inference.Models;

/// <summary>
/// The short way to write a model: named parameters, one log-likelihood in dual numbers, and a simulator. Its
/// coordinates and its draws are the parameters stretched over the whole line by <see cref="Support.Link"/>, so that a
/// probability keeps its digits at both ends.
/// </summary>
internal abstract class DualLikelihood(params (string Name, Support Range)[] parameters) : LaneLikelihood
{
    private readonly DualSum sum = new([.. Enumerable.Range(0, parameters.Length)]);
    private readonly Dual[] variables = new Dual[parameters.Length];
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

    public abstract override DualLikelihood Fork();

    public override void Realize(ReadOnlySpan<Vec> point, Span<Vec> draw) => point.CopyTo(draw);

    public override void Locate(ReadOnlySpan<Vec> draw, Span<Vec> point)
    {
        draw.CopyTo(point);
        Confine(point);
    }

    public override void Aim(Draw truth) => this.truth = truth;

    public override void Simulate(in RandomStream random)
    {
        var stream = random;
        Simulate(truth, () => stream.NextUniforms());
    }

    /// <summary>
    /// Replaces the data by a simulated test in each lane. Uniform values that are alike in all lanes must give one
    /// test in all.
    /// </summary>
    public abstract void Simulate(Draw truth, Func<Vec> nextUniforms);

    /// <summary>Adds the log-likelihood of each observation.</summary>
    protected abstract void AddTerms(ReadOnlySpan<Dual> linked, DualSum sum);

    protected override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        sum.Begin(withDerivatives: !gradient.IsEmpty);
        for (var i = 0; i < variables.Length; i++)
        {
            variables[i] = sum.Of(point, i);
        }

        AddTerms(variables, sum);
        return sum.End(gradient, information);
    }
}
