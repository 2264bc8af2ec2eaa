using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Lives;

/// <summary>
/// One family with its own parameters: a whole sample, a failure mode, a level of a category or part of a mixture.
/// </summary>
/// <param name="Prefix">What goes before the names of its parameters.</param>
internal sealed record Component(BoundModel Model, string Prefix = "")
{
    /// <summary>The sample that it describes.</summary>
    public int Sample { get; init; }

    /// <summary>The mode whose failures are its own; any other failure is a suspension to it.</summary>
    public int? Mode { get; init; }

    /// <summary>Whether it describes the units of a cell. Null takes them all.</summary>
    public Predicate<int>? Takes { get; init; }

    /// <summary>Whether its shape is that of the first component.</summary>
    public bool SharesShape { get; init; }

    public Covariates? Covariates { get; init; }

    /// <summary>Where its parameters lie in a draw.</summary>
    public LifeSlot Slot { get; init; }

    public Family Family => Model.Family;

    public int SlopeCount => Covariates?.Free.Length ?? 0;

    /// <summary>Whether z is linear in 1/σ and β/σ, in which the log-likelihood is then concave.</summary>
    public bool IsLinear => TakesTerms(Family);

    public bool LocationIsFree => Covariates is null ? Model.RateIsFree : KnownLocation is null;

    /// <summary>For a linear component: the location on the family's axis, where it is known.</summary>
    public double? KnownLocation =>
        Covariates is not null
            ? (Model.Source.Fixed.TryGetValue(Covariates.Intercept, out var intercept) ? intercept : null)
        : Model.FixedRate is { } rate && IsLinear ? -Family.OffsetFor(Shape.FromLog(0), rate).First
        : null;

    public static bool TakesTerms(Family family) => family.IsLocationScale || family.ShapeParameter is null;

    /// <summary>For a linear component: 1/σ.</summary>
    public Vec Precision(ReadOnlySpan<Vec> draw) => Family.Transform(1, Slot.ShapeIn(draw));

    /// <summary>Its units under some conditions, given as a row of its covariates.</summary>
    public FamilyPopulation PopulationAt(Func<Covariates, double[]> rowOf) =>
        Covariates is not null && rowOf(Covariates) is var row ? new(Slot, row[..^1], row[^1]) : new(Slot);
}
