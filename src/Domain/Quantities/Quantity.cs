using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Quantities;

/// <summary>The sorts of quantity.</summary>
public enum QuantityKind
{
    /// <summary>A parameter or a coefficient, by name.</summary>
    Parameter,

    /// <summary>The chance of surviving a time, or that a system withstands its stress.</summary>
    Reliability,

    /// <summary>The failure rate at a time.</summary>
    Hazard,

    /// <summary>The time by which a share has failed.</summary>
    Quantile,

    /// <summary>The mean life.</summary>
    Mean,

    /// <summary>The time of a failure among new units.</summary>
    FutureFailure,

    /// <summary>The further life of one unit of a given age.</summary>
    RemainingLife,

    /// <summary>The chance that a system gives way to its stress.</summary>
    FailureProbability,

    /// <summary>The number of a fleet's units that fail in a further time.</summary>
    FailureCount,

    /// <summary>One mode's share of the failures by a time.</summary>
    ModeShare,
}

/// <summary>Units of one age in a fleet. A negative age is the wait until they ship.</summary>
public sealed record FleetCohort(double Age, int Count = 1)
{
    /// <summary>Their conditions, where they are not those of the quantity.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }
}

/// <summary>What an interval is wanted for. Only the fields of its kind are set.</summary>
public sealed record Quantity
{
    /// <summary>A quantity with no fields set. The static methods set those that each kind needs.</summary>
    public Quantity(QuantityKind kind) => Kind = kind;

    /// <summary>Its sort.</summary>
    public QuantityKind Kind { get; }

    /// <summary>For `parameter`: its name, with its side or mode where there is one, as in `strength.eta`.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// For `reliability`, `hazard` and `mode-share`; with `age`, it counts from that age. For `failure-count`: the time
    /// ahead.
    /// </summary>
    public double? Time { get; init; }

    /// <summary>
    /// The age that the unit has survived: needed for `remaining-life`, and makes a `reliability` conditional.
    /// </summary>
    public double? Age { get; init; }

    /// <summary>For `quantile`: the share failed, such as 0.1 for the B10 life.</summary>
    public double? Probability { get; init; }

    /// <summary>For `future-failure`: which failure among the new units. The default is 1, the first.</summary>
    public int? Rank { get; init; }

    /// <summary>For `future-failure`: how many new units. The default is 1.</summary>
    public int? Units { get; init; }

    /// <summary>
    /// Adds the one-sided `pValue` of "the quantity is at most this"; a small one shows that it exceeds it.
    /// </summary>
    public double? Exceeds { get; init; }

    /// <summary>With `terms`: the conditions at which it is wanted, as in `{"celsius": 55}`.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>
    /// Conditions to compare with. It is then a ratio for a time or a hazard, and a difference for a reliability.
    /// </summary>
    public IReadOnlyDictionary<string, Condition>? Versus { get; init; }

    /// <summary>With `modes`: the one mode that it is of. The default is the whole unit.</summary>
    public string? Mode { get; init; }

    /// <summary>With `modes`: the modes to be taken as designed out.</summary>
    public IReadOnlyList<string>? Without { get; init; }

    /// <summary>
    /// For `failure-count`: the age past which failures are not counted, such as the end of a warranty.
    /// </summary>
    public double? MaxAge { get; init; }

    /// <summary>For a count: the units at risk. When absent: the sample's suspended units.</summary>
    public IReadOnlyList<FleetCohort>? Fleet { get; init; }

    /// <summary>In a stress-strength request the name carries its side, as in <c>strength.eta</c>.</summary>
    public static Quantity Parameter(string name) => new(QuantityKind.Parameter) { Name = name };

    /// <summary>S(time), or S(age + time)/S(age).</summary>
    public static Quantity Reliability(double time, double? age = null) =>
        new(QuantityKind.Reliability) { Time = time, Age = age };

    /// <summary>The failure rate at a time.</summary>
    public static Quantity Hazard(double time) => new(QuantityKind.Hazard) { Time = time };

    /// <summary>The time by which this share has failed: 0.1 gives the B10 life.</summary>
    public static Quantity Quantile(double probability) => new(QuantityKind.Quantile) { Probability = probability };

    /// <summary>The mean life.</summary>
    public static Quantity Mean() => new(QuantityKind.Mean);

    /// <summary>The time of the rank-th failure among new units.</summary>
    public static Quantity FutureFailure(int rank = 1, int units = 1) =>
        new(QuantityKind.FutureFailure) { Rank = rank, Units = units };

    /// <summary>The further life of one unit that has reached an age.</summary>
    public static Quantity RemainingLife(double age) => new(QuantityKind.RemainingLife) { Age = age };

    /// <summary>The probability that a system's strength exceeds its stress.</summary>
    public static Quantity SystemReliability() => new(QuantityKind.Reliability);

    /// <summary>One minus the system reliability, computed directly so that small values keep their digits.</summary>
    public static Quantity FailureProbability() => new(QuantityKind.FailureProbability);

    /// <summary>
    /// How many of the sample's suspended units, or of a <see cref="Fleet"/>, fail in a further time.
    /// </summary>
    public static Quantity FailureCount(double time) => new(QuantityKind.FailureCount) { Time = time };

    /// <summary>A mode's share of the failures by a time, or of all failures.</summary>
    public static Quantity ModeShare(string mode, double? time = null) =>
        new(QuantityKind.ModeShare) { Mode = mode, Time = time };
}
