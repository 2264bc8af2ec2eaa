using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Curves;
using Lifebound.Inference.GoodnessOfFit;

namespace Lifebound.Inference.Verdicts;

/// <summary>How well the model of a result fits its sample.</summary>
/// <param name="PValue">Of the Anderson-Darling test, where that applies and its work can be afforded.</param>
/// <param name="IsPlainMisfit">Whether, with no such test, the result itself warns of a poor fit.</param>
/// <param name="IsPoor">Whether any test speaks against the family or another assumption of the model.</param>
public sealed record FitVerdict(double? PValue, bool IsPlainMisfit, bool IsPoor)
{
    private const int Resamples = 499;

    /// <summary>About 20,000 rows at the fewest resamples. On more, it would reject even a harmless misfit.</summary>
    private const double MostTestWork = 4e6;

    private static readonly string[] Customary = ["weibull", "lognormal", "log-logistic"];

    /// <summary>Whether there are too few failures for a test that passes to mean much.</summary>
    public bool HasFewFailures { get; init; }

    /// <summary>
    /// Where nothing tests the family: its ranking, as candidate 0, among the customary ones in the same model.
    /// </summary>
    public FitsResult? Rivals { get; init; }

    /// <summary>Tests the fit. It takes up to about a second.</summary>
    public static FitVerdict Of(LifetimeRequest request, LifetimeResult result, RunOptions? run = null)
    {
        var fits = new FitsRequest(request.Sample) { Candidates = [request.Model], Seed = request.Options.Seed };
        var tested = Ranked(fits with { Resamples = Resamples }, MostTestWork, run)
            ?? Ranked(fits with { Resamples = Resamples / 5 }, MostTestWork, run);
        var pValue = tested?.Fits[0].Tests.AndersonDarling?.PValue;
        var isPlain = pValue is null && result.Warnings.Any(warning => warning.Code == WarningCodes.PoorFit);
        double?[] tests =
            [pValue, result.RelationTest?.PValue, request.Model.CommonShape ? result.CommonShapeTest?.PValue : null];
        return new(pValue, isPlain, isPlain || tests.Any(Verdict.Rejects))
        {
            HasFewFailures = result.Fit.Failures < FitRanking.FewFailures,
            Rivals = pValue is null && !isPlain && result.Fit.Failures > 0 ? RivalsOf(request, run) : null,
        };
    }

    private static FitsResult? Ranked(FitsRequest fits, double mostWork, RunOptions? run)
    {
        FitsResult? ranked = null;
        Binding.FaultsOf(() => ranked = FitRanking.Work(fits) <= mostWork ? FitRanking.Run(fits, run) : null);
        return ranked;
    }

    private static FitsResult? RivalsOf(LifetimeRequest request, RunOptions? run)
    {
        var own = request.Model;
        var parts = own.Modes?.Values.Append(own) ?? [own];
        if (own.Extension is not null
            || parts.Any(part => part.Family != own.Family || part.Fixed.Count > 0 || part.Baseline is not null))
        {
            return null;
        }

        Model In(string family) => own with
        {
            Family = family,
            Priors = new Dictionary<string, Prior>(),
            Modes = own.Modes?.ToDictionary(mode => mode.Key, mode => new Model(family) { Terms = mode.Value.Terms }),
        };
        Model[] candidates = [.. Customary.Prepend(own.Family).Distinct().Select(In)];
        var fits = new FitsRequest(request.Sample) { Candidates = candidates, Resamples = 0 };
        var ranked = Ranked(fits, CurveLimits.DefaultWork / 10, run);
        return ranked is { Fits.Count: > 1 } && ranked.Fits.Any(fit => fit.Candidate == 0) ? ranked : null;
    }
}
