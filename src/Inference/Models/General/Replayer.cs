using Lifebound.Inference.Data;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Models;

/// <summary>Replays a model's tests eight at a time, and fits them. Not for use by two threads.</summary>
internal sealed class Replayer
{
    /// <summary>With the last step's promise added, a signed root is then good to about 1e-4.</summary>
    public const double Tolerance = 5e-4;

    private readonly TestDesign[] designs;
    private readonly ModelStructure structure;
    private readonly Vec[] held;
    private readonly Vec[] start;
    private LaneSimulator[] simulators = [];
    private Draw truth;
    private Constraint? constraint;

    /// <param name="observed">The likelihood whose coordinates the fits use.</param>
    public Replayer(LaneLikelihood observed, TestDesign[] designs)
    {
        this.designs = designs;
        structure = observed.Structure;
        Likelihood = observed.Fork();
        Optimizer = new(Likelihood) { IsRough = true };
        Samples = Array.ConvertAll(designs, _ => new LaneSample());
        held = new Vec[Likelihood.Size];
        start = new Vec[Likelihood.Size];
        truth = structure.NewDraw();
    }

    public LaneLikelihood Likelihood { get; }

    public LaneOptimizer Optimizer { get; }

    /// <summary>The latest replays of each sample.</summary>
    public LaneSample[] Samples { get; }

    /// <summary>Sets the parameters that the replays come from.</summary>
    /// <param name="residual">That of the quantity to be held, for <see cref="Roots"/>.</param>
    public void Aim(Draw draw, DrawFunction? residual = null)
    {
        truth = draw;
        simulators =
        [
            .. designs.Select(
                (design, sample) => new LaneSimulator(design.Condensed, structure.PopulationsOf(sample), draw)),
        ];
        if (residual is not null)
        {
            Likelihood.Locate(draw, held);
            constraint = new(Likelihood, residual, held);
        }
    }

    public void Simulate(in RandomStream random)
    {
        for (var i = 0; i < Samples.Length; i++)
        {
            simulators[i].Run(random.Fork(i), Samples[i]);
        }
    }

    /// <summary>The greatest log-likelihood of the present samples; NaN in a lane that has no estimate.</summary>
    public Vec Fit()
    {
        var isUsable = Begin();
        if (!isUsable.Any)
        {
            return double.NaN;
        }

        var value = Optimizer.Climb(Tolerance);
        return Select(isUsable & HasPeak(), value, double.NaN);
    }

    /// <summary>
    /// The signed root of the likelihood ratio at the held value, in eight new replays; NaN where there is no estimate.
    /// </summary>
    public Vec Roots(in RandomStream random)
    {
        Simulate(random);
        var isUsable = Begin();
        if (!isUsable.Any)
        {
            return double.NaN;
        }

        Optimizer.Point.CopyTo(start, 0);
        Likelihood.Locate(truth, held);
        Vec fromTruth = double.NegativeInfinity;
        if (!IsAt(held))
        {
            // The truth keeps to the constraint, but lies on a plateau from which no search finds its way back.
            Restart(held, Everywhere, isUsable);
            fromTruth = Optimizer.Climb(Tolerance, constraint);
            Restart(start, Everywhere, isUsable);
        }

        Optimizer.MoveOnto(constraint!, Tolerance);
        var fromStart = Optimizer.Climb(Tolerance, constraint);
        var heldValue = Max(fromStart, fromTruth);

        // The free fit goes on from the held one, unless that was lost on the way.
        var isLost = ~(IsFinite(fromStart) & (fromStart >= fromTruth));
        if ((isUsable & (Likelihood.LeavePlateaus(Optimizer.Point) | isLost)).Any)
        {
            Restart(start, isLost, isUsable);
        }

        var gain = Max(Optimizer.Climb(Tolerance) - heldValue, 0);
        var sign = Select(constraint!.At(Optimizer.Point) < 0, -1, 1);
        return Select(isUsable & HasPeak() & IsFinite(heldValue), sign * Sqrt(2 * gain), double.NaN);
    }

    /// <summary>Starts at the truth. Returns the lanes that a request would not refuse.</summary>
    private Vec Begin()
    {
        var isUsable = Estimability.Of(structure, Samples);
        if (isUsable.Any)
        {
            Likelihood.Load(Samples);
            Likelihood.Locate(truth, Optimizer.Point);
            Likelihood.LeavePlateaus(Optimizer.Point);
            Optimizer.Start();
            Optimizer.Drop(~isUsable);
        }

        return isUsable;
    }

    private void Restart(Vec[] from, in Vec lanes, in Vec isUsable)
    {
        for (var i = 0; i < from.Length; i++)
        {
            Optimizer.Point[i] = Select(lanes, from[i], Optimizer.Point[i]);
        }

        Optimizer.Start();
        Optimizer.Drop(~isUsable);
    }

    private bool IsAt(ReadOnlySpan<Vec> point)
    {
        var isSame = Everywhere;
        for (var i = 0; i < point.Length; i++)
        {
            isSame &= AreEqual(point[i], Optimizer.Point[i]);
        }

        return isSame.All;
    }

    /// <summary>A spread that ran to zero or to infinity leaves no estimate.</summary>
    private Vec HasPeak()
    {
        var hasPeak = IsFinite(Optimizer.Value);
        foreach (var frame in Likelihood.Frames)
        {
            hasPeak &= frame is { ShapeIndex: >= 0, Component.IsLinear: true }
                ? ~Optimizer.IsAtBound(frame.ShapeIndex)
                : Everywhere;
        }

        return hasPeak;
    }
}
