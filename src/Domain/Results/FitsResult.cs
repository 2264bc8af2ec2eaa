using Lifebound.Domain.Models;

namespace Lifebound.Domain.Results;

/// <summary>What the fits are ranked by.</summary>
public enum Criterion
{
    /// <summary>Akaike's criterion, corrected for a small sample.</summary>
    Aicc,

    /// <summary>Akaike's criterion.</summary>
    Aic,
}

/// <summary>One test of a fit. A small p-value speaks against the family.</summary>
/// <param name="Statistic">The statistic at the fit, in its form for the sample's censoring.</param>
/// <param name="PValue">
/// From simulated samples, each censored as the data were and fitted again. Null where none could be simulated.
/// </param>
public sealed record FitTest(double? Statistic, double? PValue)
{
    /// <summary>The standard deviation of the p-value over seeds.</summary>
    public double? MonteCarloError { get; init; }

    /// <summary>The simulated samples behind the p-value.</summary>
    public int? Resamples { get; init; }

    /// <summary>
    /// Kolmogorov-Smirnov on a complete sample: the p-value as if the parameters were known. It runs high.
    /// </summary>
    public double? NominalPValue { get; init; }
}

/// <summary>The tests of one fit. A test that has no meaning for the data is null, and a warning says why.</summary>
/// <param name="KolmogorovSmirnov">
/// The greatest distance between the fitted distribution and the Kaplan-Meier or Turnbull estimate.
/// </param>
/// <param name="AndersonDarling">The squared distance between them, with more weight in the tails.</param>
/// <param name="Moran">Minus the sum of the logarithms of the spacings.</param>
/// <param name="Gini">
/// The inequality of the normalized spacings, near one half for a good fit. Its p-value is two-sided.
/// </param>
public sealed record FitTests(FitTest? KolmogorovSmirnov, FitTest? AndersonDarling, FitTest? Moran, FitTest? Gini);

/// <summary>One candidate, fitted by maximum likelihood. A value that is infinite or undefined is null.</summary>
/// <param name="Family">The family that was fitted.</param>
/// <param name="Candidate">
/// Its position among the candidates, from 0; by default these are all the families, in their listed order.
/// </param>
/// <param name="Parameters">Every parameter, the fixed ones too.</param>
/// <param name="StandardErrors">Of the free parameters, from the observed information.</param>
/// <param name="LogLikelihood">At the fit, with no combinatorial constant.</param>
/// <param name="Aic">2k less twice the log-likelihood, for k free parameters.</param>
/// <param name="Aicc">The AIC plus 2k(k + 1)/(n − k − 1), for n units. Null unless n exceeds k + 1.</param>
/// <param name="Bic">k·ln n less twice the log-likelihood.</param>
/// <param name="Delta">
/// How far its criterion lies above the best. Within about 2, the data do not tell the two apart.
/// </param>
/// <param name="Weight">Its Akaike weight: its share of the evidence among these candidates.</param>
/// <param name="Tests">Tests of the fit.</param>
/// <param name="Warnings">What to know about this fit.</param>
public sealed record RankedFit(
    string Family,
    int Candidate,
    IReadOnlyDictionary<string, double?> Parameters,
    IReadOnlyDictionary<string, double?> StandardErrors,
    double LogLikelihood,
    double Aic,
    double? Aicc,
    double Bic,
    double Delta,
    double Weight,
    FitTests Tests,
    IReadOnlyList<Warning> Warnings)
{
    /// <summary>The candidate's extension.</summary>
    public Extension? Extension { get; init; }

    /// <summary>The plain family against the extension. A small p-value shows that the extension is real.</summary>
    public ModelCheck? ExtensionTest { get; init; }
}

/// <summary>A candidate that could not be fitted.</summary>
/// <param name="Family">Its family.</param>
/// <param name="Candidate">Its position among the candidates, from 0.</param>
/// <param name="Reason">Why it could not.</param>
public sealed record SkippedFit(string Family, int Candidate, string Reason);

/// <summary>Several models fitted to one sample.</summary>
/// <param name="Fits">The best comes first.</param>
/// <param name="Skipped">The candidates that could not be fitted.</param>
/// <param name="RankedBy">AICc, or AIC where the sample is too small for some candidate to have an AICc.</param>
/// <param name="Units">Units on test.</param>
/// <param name="Failures">Units that failed, at a known time or within an interval.</param>
/// <param name="Warnings">What to know about the ranking and the tests as a whole.</param>
public sealed record FitsResult(
    IReadOnlyList<RankedFit> Fits,
    IReadOnlyList<SkippedFit> Skipped,
    Criterion RankedBy,
    long Units,
    long Failures,
    IReadOnlyList<Warning> Warnings);
