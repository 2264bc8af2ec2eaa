using Lifebound.Domain.Censoring;
using Lifebound.Inference.Data;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Simulation;

/// <summary>Units that are tested alike: every plan and way of observing in one form.</summary>
internal sealed record Cohort(double Units)
{
    /// <summary>The test that they belong to.</summary>
    public int Group { get; init; }

    public int Cell { get; init; }

    /// <summary>The age at which they come under observation.</summary>
    public double Entry { get; init; } = double.NegativeInfinity;

    /// <summary>The age at which their test ends, unless a failure ends it first.</summary>
    public double End { get; init; } = double.PositiveInfinity;

    /// <summary>The units withdrawn at each failure.</summary>
    public IReadOnlyList<int> Removals { get; init; } = [];

    /// <summary>The test ends at this failure.</summary>
    public double MostFailures { get; init; } = double.PositiveInfinity;

    /// <summary>The test runs past its end until this many have failed.</summary>
    public int LeastFailures { get; init; }

    /// <summary>The chance that a unit is lost at a random time.</summary>
    public double CensoredShare { get; init; }

    /// <summary>
    /// The ages at which they are checked, besides the end. Null where failures are seen as they come.
    /// </summary>
    public double[]? Inspections { get; init; }

    /// <summary>The steps to which failure times are recorded.</summary>
    public RecordingGrid? Grid { get; init; }

    /// <summary>Whether the plan was read off the data, rather than stated.</summary>
    public bool IsInferred { get; init; }

    public bool IsWatched => Inspections is null && Grid is null;

    public bool EnteredLate => Entry > double.NegativeInfinity;

    /// <summary>Whether the number of failures is set by the plan.</summary>
    public bool EndsAtAFailure => double.IsPositiveInfinity(End) && CensoredShare == 0;

    /// <summary>Whether exact theory holds for the samples that it gives.</summary>
    public bool IsFailureCensored => EndsAtAFailure && IsWatched && !EnteredLate;

    /// <summary>Whether each unit's outcome is independent of the others'.</summary>
    public bool IsUnitwise => double.IsPositiveInfinity(MostFailures) && LeastFailures == 0 && Removals.Count == 0;

    /// <param name="failures">The failures observed, which complete a plan that came with a sample.</param>
    public static Cohort Of(CensoringPlan plan, int failures = 0) =>
        plan switch
        {
            CompletePlan complete => new(complete.Units ?? failures),
            TypeIPlan typeI => new(typeI.Units) { End = typeI.EndTime },
            TypeIIPlan typeII => new(typeII.Units) { MostFailures = typeII.StopAfter ?? failures },
            ProgressivePlan progressive => Progressive(progressive.Removals),
            ProgressiveHybridPlan hybrid => Progressive(hybrid.Removals) with
            {
                End = hybrid.EndTime,
                LeastFailures = hybrid.MinFailures,
            },
            RandomPlan random => new(random.Units) { CensoredShare = random.CensoredShare },
            InspectionPlan inspected => new(inspected.Units)
            {
                End = inspected.Inspections[^1],
                Inspections = [.. inspected.Inspections],
            },
            _ => throw new ArgumentException("Unknown censoring plan.", nameof(plan)),
        };

    public static Cohort Progressive(IReadOnlyList<int> removals) =>
        new(removals.Sum(removal => removal + 1.0)) { Removals = removals, MostFailures = removals.Count };

    /// <summary>The failures to expect of it; for a plan that mixes failures and time, about that many.</summary>
    public Vec ExpectedFailures(LifePopulation population, Draw draw)
    {
        var most = Math.Min(Units * (1 - CensoredShare), MostFailures);
        if (double.IsPositiveInfinity(End))
        {
            return most;
        }

        var hazard = (EnteredLate ? population.LogSurvival(draw, Entry) : 0) - population.LogSurvival(draw, End);
        return Clamp(-Units * ExpM1(-hazard), LeastFailures, most);
    }
}
