using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Analyses;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Diagnostics;
using Lifebound.Inference.Families;
using Lifebound.Inference.Lives;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>Fits several models to one sample, ranks them by AICc, and tests each fit.</summary>
public static class FitRanking
{
    internal const int MostCandidates = 100;

    /// <summary>By default a candidate's simulated samples hold at most so many values between them.</summary>
    private const double DefaultValues = 1e6;
    private const int DefaultResamples = 999;
    private const int LeastDefaultResamples = 99;
    internal const int FewFailures = 10;

    /// <summary>
    /// Every reason why <see cref="Run"/> would refuse the request. It fits candidates until one succeeds.
    /// </summary>
    public static IReadOnlyList<Fault> Check(FitsRequest request) => Binding.FaultsOf(() => Split(request, null));

    /// <summary>Fits, ranks and tests the candidates.</summary>
    /// <exception cref="RefusedException">The request has faults.</exception>
    public static FitsResult Run(FitsRequest request, RunOptions? run = null) => Split(request, run).Run(run);

    /// <summary>Roughly what a well-formed request costs, at about 1e8 units to a second of one core.</summary>
    public static double Work(FitsRequest request) =>
        WorkEstimate.Of(request.Sample, CandidatesOf(request), ResamplesOf(request));

    /// <summary>
    /// Checks now, fitting candidates until one succeeds, and gives the rest of the work. The options serve only this
    /// call.
    /// </summary>
    /// <exception cref="RefusedException">The request has faults.</exception>
    public static ChunkedRun<FitsResult> Split(FitsRequest request, RunOptions? options)
    {
        Binding.Refuse(CheckForm(request));
        var data = new Lazy<LifeData>(() => LifeData.From(request.Sample));
        var candidates = CandidatesOf(request);
        var tried = new List<(LifeModel? Model, string Reason)>();
        while (tried.Count < candidates.Count && tried.TrueForAll(each => each.Model is null))
        {
            tried.Add(Candidate.Fit(candidates[tried.Count], request.Sample, data, options?.Cancellation ?? default));
        }

        Binding.Refuse(tried[^1].Model is null ? NoneFits(request, tried.ConvertAll(each => each.Reason)) : []);
        var progress = candidates.Count * (1L + ResamplesOf(request));
        return ChunkedRun<FitsResult>.Whole(progress, run => Rank(request, data, tried, run));
    }

    /// <summary>The request's candidates with its terms filled in; by default, every family.</summary>
    public static IReadOnlyList<Model> CandidatesOf(FitsRequest request) =>
        [
            .. (request.Candidates ?? FamilyCatalog.All.Select(family => new Model(family.Name))).Select(model =>
                model.Terms is null && request.Terms is not null ? model with { Terms = request.Terms } : model),
        ];

    private static FitsResult Rank(
        FitsRequest request,
        Lazy<LifeData> data,
        List<(LifeModel? Model, string Reason)> tried,
        RunOptions run)
    {
        var warnings = new WarningLog();
        var fits = new List<RankedFit>();
        var skipped = new List<SkippedFit>();
        var candidates = CandidatesOf(request);
        var variables = candidates
            .SelectMany(model => LifeStructure.CellsFor(model).Variables)
            .Select(each => each.Name);
        SampleWarnings.Repeat(request.Sample, warnings);
        SampleWarnings.OfUnused(request.Sample, variables, candidates.Any(model => model.Modes is not null), warnings);
        var resamples = ResamplesOf(request);
        var tester = new Lazy<FitTester>(() =>
            new(new ObservedSample(request.Sample, data.Value, warnings, run.Cancellation), resamples, request.Seed));
        foreach (var (index, model) in candidates.Index())
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var (fitted, reason) =
                index < tried.Count
                    ? tried[index]
                    : Candidate.Fit(model, request.Sample, data, run.Cancellation);
            if (fitted is null)
            {
                skipped.Add(new(model.Family, index, reason));
                run.Progress?.Invoke(1 + resamples);
                continue;
            }

            fitted.Cancellation = run.Cancellation;
            fits.Add(Describe(request, index, fitted, tester, run));
            run.Progress?.Invoke(1);
        }

        var criterion = fits.TrueForAll(fit => fit.Aicc is not null) ? Criterion.Aicc : Criterion.Aic;
        var ranked = Rank(fits, fit => criterion == Criterion.Aicc ? fit.Aicc!.Value : fit.Aic);
        var traits = tried[^1].Model!.Samples[0];
        var result = new FitsResult(
            ranked,
            skipped,
            criterion,
            (long)traits.Units,
            (long)traits.Failures,
            warnings.All);
        Warn(request, result, warnings);
        return result with { Warnings = warnings.All };
    }

    internal static int ResamplesOf(FitsRequest request)
    {
        var values = request.Sample.Groups.Sum(group =>
            group.Failures.Count
            + group.Suspensions.Count
            + group.Intervals.Sum(row => (double)row.Count)
            + group.Records.Sum(row => row.IsFailure ? row.Count : 1.0));
        var affordable = (int)Math.Min(DefaultValues / Math.Max(values, 1), DefaultResamples);
        return request.Resamples ?? (affordable < LeastDefaultResamples ? 0 : affordable);
    }

    /// <summary>The faults that can be seen without computing anything.</summary>
    public static IReadOnlyList<Fault> CheckForm(FitsRequest request)
    {
        var faults = new FaultList();
        SampleChecks.Check(request.Sample, "/sample", faults);
        if (request.Candidates is { Count: 0 or > MostCandidates })
        {
            faults.Add(
                "/candidates",
                $"There are {request.Candidates.Count} candidates. Give 1 to {MostCandidates}, or leave the "
                    + $"field out for every family.");
        }
        foreach (var (index, model) in (request.Candidates ?? []).Take(MostCandidates).Index())
        {
            StructureChecks.Check(model, $"/candidates/{index}", faults);
        }

        if (request.Terms is { Count: > 0 })
        {
            StructureChecks.Check(new Model("weibull") { Terms = request.Terms }, "", faults);
        }

        if (request.Candidates?.DistinctBy(model => model.Modes is null).Count() > 1)
        {
            faults.Add(
                "/candidates",
                "A model with modes also accounts for the cause of each failure, so its likelihood cannot be "
                    + "ranked against one without. Give modes to all candidates, or to none.");
        }
        if (request.Resamples is not (null or 0 or >= OptionChecks.LeastResamples))
        {
            faults.Add(
                "/resamples",
                $"{request.Resamples} resamples are too few. Give at least {OptionChecks.LeastResamples}, or 0 "
                    + $"for no p-values.");
        }
        return faults.ToList();
    }

    private static List<Fault> NoneFits(FitsRequest request, List<string> reasons)
    {
        var attempts = CandidatesOf(request).Zip(reasons, (model, reason) => (model.Family, Reason: reason));
        return request.Candidates is null
            ?
            [
                new(
                    "/sample",
                    $"No family can be fitted. For normal, which allows any value: "
                        + $"{attempts.First(each => each.Family == "normal").Reason}"),
            ]
            :
            [
                .. attempts.Select(
                    (each, index) => new Fault($"/candidates/{index}", $"{each.Family} cannot be fitted. {each.Reason}")
                ),
            ];
    }

    private static RankedFit Describe(
        FitsRequest request,
        int index,
        LifeModel fitted,
        Lazy<FitTester> tester,
        RunOptions run)
    {
        var warnings = new WarningLog();
        var summary = FitSummaries.Of(fitted, 0, warnings);
        if (fitted.Structure.Source.Priors.Count > 0)
        {
            warnings.Add(WarningCodes.PriorsUnused, $"The ranking is by likelihood, so the priors have no effect.");
        }

        var tests = new FitTests(null, null, null, null);
        ModelCheck? extensionTest = null;
        if (fitted is IShapeProfile fast)
        {
            tests = tester.Value.Test(fast.Models[0], fast.Likelihood.Fits[0], warnings, run);
        }
        else
        {
            warnings.Add(
                WarningCodes.TestOmitted,
                $"The four tests of fit are for one family with no terms, modes, extension or late entry. "
                    + $"This fit is only ranked, and screened for a plain misfit.");
            extensionTest =
                ResamplesOf(request) > 0
                    ? new ModelTests(fitted, new(request.Seed), run).Extension()
                    : null;
            run.Progress?.Invoke(ResamplesOf(request));
            if (Misfit.IsPlain(fitted, 0))
            {
                warnings.Add(
                    WarningCodes.PoorFit,
                    $"The model plainly does not fit: the failures bunch where it does not expect them.");
            }
        }

        double k = fitted.Structure.FreeParameters.Count();
        var n = fitted.Samples[0].Units;
        var logLikelihood = fitted.LogLikelihood(0);
        var aic = (2 * k) - (2 * logLikelihood);
        double? aicc =
            k == 0 ? aic
            : n > k + 1 ? aic + (2 * k * (k + 1) / (n - k - 1))
            : null;
        var bic = (k * Math.Log(n)) - (2 * logLikelihood);
        return new(
            summary.Family,
            index,
            summary.Parameters,
            summary.StandardErrors,
            logLikelihood,
            aic,
            aicc,
            bic,
            Delta: 0,
            Weight: 0,
            tests,
            warnings.All)
        {
            Extension = summary.Extension,
            ExtensionTest = extensionTest,
        };
    }

    private static List<RankedFit> Rank(List<RankedFit> fits, Func<RankedFit, double> criterion)
    {
        var best = fits.Min(criterion);
        double Evidence(RankedFit fit) => Math.Exp(-0.5 * (criterion(fit) - best));
        var total = fits.Sum(Evidence);
        return
        [
            .. fits.OrderBy(criterion)
                .Select(fit => fit with { Delta = criterion(fit) - best, Weight = Evidence(fit) / total }),
        ];
    }

    private static void Warn(FitsRequest request, FitsResult result, WarningLog warnings)
    {
        if (request.Resamples is null && ResamplesOf(request) == 0)
        {
            warnings.Add(
                WarningCodes.NoPValues,
                $"The sample is too large for p-values to be simulated by default. Set resamples to have them; "
                    + $"on so many values they reject even a harmless misfit.");
        }
        if (result.RankedBy == Criterion.Aic)
        {
            warnings.Add(
                WarningCodes.RankedByAic,
                $"The AICc needs two more units than free parameters, and there are {result.Units}. "
                    + $"The ranking is by AIC, which favours the larger models here.");
        }
        if (result.Failures < FewFailures)
        {
            warnings.Add(
                WarningCodes.FewFailures,
                $"So few failures ({result.Failures}) say little about the family: "
                    + $"a large p-value is no evidence of a good fit. "
                    + $"Choose by the failure mechanism or by earlier data."
            );
        }
        var best = result.Fits[0];
        if (best.Tests.AndersonDarling?.PValue is <= 0.01 and var p)
        {
            warnings.Add(
                WarningCodes.PoorFit,
                $"Even the best candidate, {best.Family}, fits poorly: its Anderson-Darling p-value is {p:G2}. "
                    + $"Look for mixed failure modes or an outlier.");
        }
    }
}
