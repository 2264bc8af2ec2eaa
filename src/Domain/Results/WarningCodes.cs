namespace Lifebound.Domain.Results;

/// <summary>Every value that the code of a <see cref="Warning"/> can take.</summary>
public static class WarningCodes
{
    // The data and the model

    /// <summary>Ties or a grid suggest rounding that matters, and no resolution was given.</summary>
    public const string CoarseTimes = "coarse-times";

    /// <summary>Groups pooled as one population are unlike.</summary>
    public const string GroupsDiffer = "groups-differ";

    /// <summary>A quantity lies far beyond the times or conditions of the data.</summary>
    public const string Extrapolation = "extrapolation";

    /// <summary>The family plainly does not fit.</summary>
    public const string PoorFit = "poor-fit";

    /// <summary>The sample has conditions that no term uses.</summary>
    public const string UnusedConditions = "unused-conditions";

    /// <summary>The sample has failure modes that the model does not use.</summary>
    public const string UnusedModes = "unused-modes";

    /// <summary>A strength and a stress name different units.</summary>
    public const string UnitsDiffer = "units-differ";

    /// <summary>The failure modes are taken as independent.</summary>
    public const string IndependentModes = "independent-modes";

    /// <summary>The data speak against a common shape.</summary>
    public const string ShapesDiffer = "shapes-differ";

    /// <summary>The data speak against the relation between life and the conditions.</summary>
    public const string RelationMisfit = "relation-misfit";

    /// <summary>The priors have no effect.</summary>
    public const string PriorsUnused = "priors-unused";

    /// <summary>Some failure times repeat.</summary>
    public const string Ties = "ties";

    /// <summary>Too few units failed to tell families apart.</summary>
    public const string FewFailures = "few-failures";

    // The fit

    /// <summary>Nothing failed, so only a bound exists.</summary>
    public const string NoFailures = "no-failures";

    /// <summary>The best fit is a simpler model at the edge of this one.</summary>
    public const string FitAtEdge = "fit-at-edge";

    /// <summary>The data say little about the shape.</summary>
    public const string FlatLikelihood = "flat-likelihood";

    /// <summary>The data cannot identify a quantity.</summary>
    public const string NotIdentified = "not-identified";

    /// <summary>The likelihood has no proper maximum, so the fit is by spacings.</summary>
    public const string SpacingFit = "spacing-fit";

    /// <summary>An estimate lies outside the range of a double.</summary>
    public const string ParameterOutOfRange = "parameter-out-of-range";

    /// <summary>Rounding affects the result.</summary>
    public const string LowPrecision = "low-precision";

    // The limits

    /// <summary>A method gave no limits.</summary>
    public const string NoInterval = "no-interval";

    /// <summary>A limit lies outside the values that the quantity can take.</summary>
    public const string LimitOutOfRange = "limit-out-of-range";

    /// <summary>The data do not bound a quantity on one side.</summary>
    public const string InfiniteLimit = "infinite-limit";

    /// <summary>Both limits are equal.</summary>
    public const string EmptyInterval = "empty-interval";

    /// <summary>The limits exclude their own estimate.</summary>
    public const string EstimateOutsideLimits = "estimate-outside-limits";

    /// <summary>The stated level cannot be promised for this model and data.</summary>
    public const string ApproximateLevel = "approximate-level";

    /// <summary>The likelihood does not rule out an extreme of the shape.</summary>
    public const string OpenLikelihood = "open-likelihood";

    /// <summary>The pivot has no root for some of its values.</summary>
    public const string NoRoot = "no-root";

    /// <summary>The pivot is not monotone in the shape.</summary>
    public const string PivotNotMonotone = "pivot-not-monotone";

    /// <summary>Too few simulated values lie beyond a limit.</summary>
    public const string FewDraws = "few-draws";

    /// <summary>Some draws left the range of a double.</summary>
    public const string DrawsLost = "draws-lost";

    /// <summary>Some resamples had no fit.</summary>
    public const string ResamplesWithoutFit = "resamples-without-fit";

    /// <summary>Some resamples gave no value for a quantity.</summary>
    public const string ResamplesWithoutValue = "resamples-without-value";

    // Simulations, tests and plans

    /// <summary>In simulations, an interval held the truth less often than its level.</summary>
    public const string LowCoverage = "low-coverage";

    /// <summary>Some simulated tests gave no interval.</summary>
    public const string UnusableReplications = "unusable-replications";

    /// <summary>The test could not be replayed as it was observed, so there is no simulated coverage.</summary>
    public const string NotVerified = "not-verified";

    /// <summary>A test of fit was left out.</summary>
    public const string TestOmitted = "test-omitted";

    /// <summary>The tests of fit have no p-values.</summary>
    public const string NoPValues = "no-p-values";

    /// <summary>Many simulated samples could not be tested.</summary>
    public const string FailedResamples = "failed-resamples";

    /// <summary>The sample is too small for the AICc.</summary>
    public const string RankedByAic = "ranked-by-aic";

    /// <summary>The plan is exact only if every unit runs to failure.</summary>
    public const string CompleteTest = "complete-test";

    /// <summary>A stochastic order does not apply.</summary>
    public const string OrderUndefined = "order-undefined";

    // Import

    /// <summary>A convention was assumed in turning dates into ages.</summary>
    public const string AssumedDates = "assumed-dates";

    /// <summary>A decimal mark was assumed.</summary>
    public const string AssumedDecimal = "assumed-decimal";

    /// <summary>The file's encoding was assumed.</summary>
    public const string AssumedEncoding = "assumed-encoding";

    /// <summary>The meaning of a status was assumed.</summary>
    public const string AssumedStatus = "assumed-status";

    /// <summary>A thousands separator was assumed.</summary>
    public const string AssumedThousands = "assumed-thousands";

    /// <summary>A column's role was guessed.</summary>
    public const string GuessedColumn = "guessed-column";

    /// <summary>The file mixes decimal marks.</summary>
    public const string MixedDecimals = "mixed-decimals";

    /// <summary>The file has no status column.</summary>
    public const string NoStatus = "no-status";

    /// <summary>The workbook has sheets that were not read.</summary>
    public const string OtherSheets = "other-sheets";

    /// <summary>A quoted cell spans several lines.</summary>
    public const string QuotedLines = "quoted-lines";

    /// <summary>Rows were left out.</summary>
    public const string SkippedRows = "skipped-rows";

    /// <summary>The workbook has cells with no value.</summary>
    public const string UnreadableCells = "unreadable-cells";

    /// <summary>A column that looks like a stress, a group, a mode or a date was left out.</summary>
    public const string UnusedColumn = "unused-column";
}
