namespace Lifebound.Domain.Quantities;

public enum QuantityKind
{
    Parameter,
    Reliability,
    Hazard,
    Quantile,
    Mean,
    FutureFailure,
    RemainingLife,
    FailureProbability,
}

/// <summary>What an interval is wanted for. Only the fields of its kind are set.</summary>
public sealed record Quantity
{
    internal Quantity(QuantityKind kind) => Kind = kind;

    public QuantityKind Kind { get; }

    public string? Name { get; internal init; }

    public double? Time { get; internal init; }

    public double? Age { get; internal init; }

    public double? Probability { get; internal init; }

    public int? Rank { get; internal init; }

    public int? Units { get; internal init; }

    /// <summary>Asks for the p-value of "the quantity is at most this".</summary>
    public double? Exceeds { get; init; }

    /// <summary>A future observation, rather than a function of the parameters.</summary>
    internal bool IsPrediction => Kind is QuantityKind.FutureFailure or QuantityKind.RemainingLife;

    /// <summary>In a stress-strength request the name carries its side, as in <c>strength.eta</c>.</summary>
    public static Quantity Parameter(string name) => new(QuantityKind.Parameter) { Name = name };

    /// <summary>S(time), or S(age + time)/S(age).</summary>
    public static Quantity Reliability(double time, double? age = null) => new(QuantityKind.Reliability) { Time = time, Age = age };

    public static Quantity Hazard(double time) => new(QuantityKind.Hazard) { Time = time };

    public static Quantity Quantile(double probability) => new(QuantityKind.Quantile) { Probability = probability };

    public static Quantity Mean() => new(QuantityKind.Mean);

    /// <summary>The time of the rank-th failure among new units.</summary>
    public static Quantity FutureFailure(int rank = 1, int units = 1) => new(QuantityKind.FutureFailure) { Rank = rank, Units = units };

    public static Quantity RemainingLife(double age) => new(QuantityKind.RemainingLife) { Age = age };

    /// <summary>The probability that a system's strength exceeds its stress.</summary>
    public static Quantity SystemReliability() => new(QuantityKind.Reliability);

    /// <summary>One minus the system reliability, computed directly so that small values keep their digits.</summary>
    public static Quantity FailureProbability() => new(QuantityKind.FailureProbability);
}
