using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>Fits several models to one sample, ranks them by AICc, and tests each fit.</summary>
public static class FitRanking
{
    internal const int MostCandidates = 100;

    /// <summary>By default a candidate's simulated samples hold at most so many values between them.</summary>
    private const double DefaultValues = 1e6;
    private const int DefaultResamples = 999, LeastDefaultResamples = 99, FewFailures = 10;

    /// <summary>Every reason why <see cref="Run"/> would refuse the request. It fits candidates until one succeeds.</summary>
    public static IReadOnlyList<Fault> Check(FitsRequest request) => CheckForm(request) is { Count: > 0 } faults ? faults : CheckFits(request);

    /// <exception cref="RefusedException">The request has faults.</exception>
    public static FitsResult Run(FitsRequest request, RunOptions? run = null)
    {
        if (CheckForm(request) is { Count: > 0 } faults)
        {
            throw new RefusedException(faults);
        }

        run ??= new();
        var (warnings, fits, skipped) = (new WarningLog(), new List<RankedFit>(), new List<SkippedFit>());
        var sample = new ObservedSample(request.Sample, warnings, run.Cancellation);
        var resamples = ResamplesOf(request);
        var tester = new FitTester(sample, resamples, request.Seed);
        foreach (var (index, model) in CandidatesOf(request).Index())
        {
            run.Cancellation.ThrowIfCancellationRequested();
            if (Candidate.Fit(model, request.Sample, sample.Data, out var reason) is { } fitter)
            {
                fits.Add(Describe(index, fitter, sample.Data, tester, run));
                run.Progress?.Invoke(1);
            }
            else
            {
                skipped.Add(new(model.Family, index, reason));
                run.Progress?.Invoke(1 + resamples);
            }
        }
        if (fits.Count == 0)
        {
            throw new RefusedException(NoneFits(request, skipped.Select(skip => skip.Reason).ToList()));
        }

        var criterion = fits.TrueForAll(fit => fit.Aicc is not null) ? Criterion.Aicc : Criterion.Aic;
        var ranked = Rank(fits, fit => criterion == Criterion.Aicc ? fit.Aicc!.Value : fit.Aic);
        var result = new FitsResult(ranked, skipped, criterion, (long)sample.Data.UnitCount, (long)sample.Data.FailureCount, warnings.All);
        Warn(request, result, warnings);
        return result with { Warnings = warnings.All };
    }

    internal static IReadOnlyList<Model> CandidatesOf(FitsRequest request) =>
        request.Candidates ?? [.. FamilyCatalog.All.Select(family => new Model(family.Name))];

    /// <summary>The units of progress that <see cref="Run"/> reports.</summary>
    internal static long ProgressTotal(FitsRequest request) => CandidatesOf(request).Count * (1L + ResamplesOf(request));

    internal static int ResamplesOf(FitsRequest request)
    {
        var values = request.Sample.Groups.Sum(group => group.Failures.Count + group.Suspensions.Count + group.Intervals.Sum(row => (double)row.Count));
        var affordable = (int)Math.Min(DefaultValues / Math.Max(values, 1), DefaultResamples);
        return request.Resamples ?? (affordable < LeastDefaultResamples ? 0 : affordable);
    }

    internal static List<Fault> CheckForm(FitsRequest request)
    {
        var faults = new FaultList();
        SampleChecks.Check(request.Sample, "/sample", faults);
        if (request.Candidates is { Count: 0 or > MostCandidates })
        {
            faults.Add(
                "/candidates",
                $"There are {request.Candidates.Count} candidates. Give 1 to {MostCandidates}, or leave the field out for every family.");
        }
        foreach (var (index, model) in (request.Candidates ?? []).Take(MostCandidates).Index())
        {
            ModelChecks.Check(model, $"/candidates/{index}", faults);
        }
        if (request.Resamples is not (null or 0 or >= OptionChecks.LeastResamples))
        {
            faults.Add(
                "/resamples",
                $"{request.Resamples} resamples are too few. Give at least {OptionChecks.LeastResamples}, or 0 for no p-values.");
        }
        return faults.ToList();
    }

    internal static List<Fault> CheckFits(FitsRequest request)
    {
        var (data, reasons) = (LifeData.From(request.Sample), new List<string>());
        foreach (var model in CandidatesOf(request))
        {
            if (Candidate.Fit(model, request.Sample, data, out var reason) is not null)
            {
                return [];
            }
            reasons.Add(reason);
        }
        return NoneFits(request, reasons);
    }

    private static List<Fault> NoneFits(FitsRequest request, List<string> reasons)
    {
        var attempts = CandidatesOf(request).Zip(reasons, (model, reason) => (model.Family, Reason: reason));
        return request.Candidates is null
            ? [new("/sample", $"No family can be fitted. For normal, which allows any value: {attempts.First(each => each.Family == "normal").Reason}")]
            : [.. attempts.Select((each, index) => new Fault($"/candidates/{index}", $"{each.Family} cannot be fitted. {each.Reason}"))];
    }

    private static RankedFit Describe(int index, Fitter fitter, LifeData data, FitTester tester, RunOptions run)
    {
        var (model, warnings) = (fitter.Samples[0].Model, new WarningLog());
        var summary = FitReport.Summarize(fitter, fitter, 0, data, warnings);
        if (model.Source.Priors.Count > 0)
        {
            warnings.Add(WarningCodes.PriorsUnused, $"The ranking is by likelihood, so the priors have no effect.");
        }
        var tests = tester.Test(model, fitter.Fits[0], warnings, run);
        double k = model.FreeParameters.Count, n = data.UnitCount, deviance = -2 * fitter.Objective, aic = deviance + 2 * k;
        double? aicc = k == 0 ? aic : n > k + 1 ? aic + 2 * k * (k + 1) / (n - k - 1) : null;
        return new(
            summary.Family, index, summary.Parameters, summary.StandardErrors, fitter.Objective,
            aic, aicc, Bic: deviance + k * Math.Log(n), Delta: 0, Weight: 0, tests, warnings.All);
    }

    private static List<RankedFit> Rank(List<RankedFit> fits, Func<RankedFit, double> criterion)
    {
        var best = fits.Min(criterion);
        double Evidence(RankedFit fit) => Math.Exp(-0.5 * (criterion(fit) - best));
        var total = fits.Sum(Evidence);
        return [.. fits.OrderBy(criterion).Select(fit => fit with { Delta = criterion(fit) - best, Weight = Evidence(fit) / total })];
    }

    private static void Warn(FitsRequest request, FitsResult result, WarningLog warnings)
    {
        if (request.Resamples is null && ResamplesOf(request) == 0)
        {
            warnings.Add(
                WarningCodes.NoPValues,
                $"The sample is too large for p-values to be simulated by default. Set resamples to have them; on so many values they reject even a harmless misfit.");
        }
        if (result.RankedBy == Criterion.Aic)
        {
            warnings.Add(
                WarningCodes.RankedByAic,
                $"The AICc needs two more units than free parameters, and there are {result.Units}. The ranking is by AIC, which favours the larger models here.");
        }
        if (result.Failures < FewFailures)
        {
            warnings.Add(
                WarningCodes.FewFailures,
                $"So few failures ({result.Failures}) say little about the family: a large p-value is no evidence of a good fit. Choose by the failure mechanism or by earlier data.");
        }
        var best = result.Fits[0];
        if (best.Tests.AndersonDarling?.PValue is <= 0.01 and var p)
        {
            warnings.Add(
                WarningCodes.PoorFit,
                $"Even the best candidate, {best.Family}, fits poorly: its Anderson-Darling p-value is {p:G2}. Look for mixed failure modes or an outlier.");
        }
    }
}
