using Lifebound.Domain.Requests;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>What a method is asked to work on.</summary>
internal readonly record struct Situation(IntervalOptions Options, ModelTraits Traits, Estimand Estimand)
{
    public string? NeedsAFunctionOfTheParameters() =>
        Estimand is Prediction ? "it gives limits for functions of the parameters, not for a future observation" : null;
}

/// <summary>The size of one analysis, in the units of <see cref="Analysis.Work(IntervalRequest)"/>.</summary>
/// <param name="Rows">The times recorded.</param>
/// <param name="ReplayedRows">The rows of one replay, in which like units share theirs.</param>
/// <param name="RowCost">What a row of this model costs to fit, against one of a Weibull.</param>
/// <param name="QuantityCost">The work of one held value of each quantity, over all of them.</param>
/// <param name="NeedsLimits">False where it is only asked whether the limits hold a value.</param>
internal sealed record WorkSize(
    IntervalOptions Options,
    int Quantities,
    double Rows,
    double ReplayedRows,
    double RowCost,
    double QuantityCost,
    bool NeedsLimits)
{
    /// <summary>The same for the likelihood that a calibration replays.</summary>
    public double ReplayedRowCost { get; init; } = RowCost;

    /// <summary>Those of the model.</summary>
    public int Parameters { get; init; } = 2;

    /// <summary>How many of the quantities are parameters.</summary>
    public int AskedParameters { get; init; }

    /// <summary>The nanoseconds that one draw of all the quantities takes.</summary>
    public double ValueCost { get; init; }

    /// <summary>Whether the model is one family with no more, so that its posteriors can be tabulated.</summary>
    public bool HasOneShape { get; init; } = true;

    /// <summary>Whether intervals are apt to reach far out on one side, where a limit needs more replays.</summary>
    public bool IsSkewed { get; init; }

    public double EventsPerParameter { get; init; } = double.PositiveInfinity;

    /// <inheritdoc cref="MethodContext.Effort"/>
    public double Effort { get; init; } = 1;

    /// <summary>The work of the quantities at every draw.</summary>
    public double OfDraws => Options.Draws * (2 + (0.15 * ValueCost));
}

/// <summary>
/// All that a method owns: its names, where it applies, when it is exact, what it costs and how it starts.
/// </summary>
/// <param name="Names">The variants that share one instance. The first seeds their random numbers.</param>
internal sealed record MethodRule(Method[] Names, Func<MethodContext, IIntervalMethod> Start)
{
    /// <summary>Why it does not apply; null where it does.</summary>
    public required Func<Method, Situation, string?> Obstacle { get; init; }

    /// <summary>Whether a theorem gives its limits their level here, where it applies.</summary>
    public Func<Situation, bool> IsExact { get; init; } = _ => false;

    /// <summary>Whether it sets aside time that was run after the last failure.</summary>
    public Func<Situation, bool> SetsTimeAside { get; init; } = _ => false;

    public Func<WorkSize, double> Work { get; init; } =
        size => size.OfDraws + (size.Rows * size.RowCost);

    /// <summary>
    /// The variants that subtract or search values, and so work on the complement of a probability near 1.
    /// </summary>
    public Method[] PreferComplement { get; init; } = [];

    /// <summary>The option that sets how many values it simulates.</summary>
    public string SizeOption { get; init; } = "draws";

    /// <summary>
    /// About the units of progress that it reports for one quantity, or for all where they share its work.
    /// </summary>
    public Func<IntervalOptions, (long Once, long Each)> Progress { get; init; } = _ => default;
}
