using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Families;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Studies;

namespace Lifebound.Inference.Analyses;

/// <summary>
/// What a well-formed request costs, from its sizes alone, at about 1e8 units to a second of one core.
/// </summary>
internal static class WorkEstimate
{
    private const int DefaultQuantities = 3;

    /// <summary>A fit passes over its rows about this often.</summary>
    private const double FitPasses = 10;

    public static double Of(IntervalRequest request)
    {
        var groups = request.Samples().SelectMany(sample => sample.Groups).ToList();
        var pair = request as StressStrengthRequest;
        Model[] models = pair is null ? [((LifetimeRequest)request).Model] : [pair.Strength.Model, pair.Stress.Model];
        var failures = groups.Sum(FailuresOf);
        var rows = groups.Sum(RowsOf);
        var hasIntervals = groups.Exists(group =>
            group.Intervals.Count > 0 || group.Resolution is not null || group.Records.Any(each => each.To is not null)
        );
        var endsAtFailures = groups.TrueForAll(group =>
            group
                is
            {
                Censoring: null or CompletePlan or TypeIIPlan or ProgressivePlan,
                Suspensions.Count: 0,
                Records.Count: 0
            });
        var size = SizeOf(
            request.Options,
            models,
            Math.Max(rows, failures),
            failures + Math.Min(rows, models[0].Terms is null ? 64 : rows),
            hasIntervals);
        var once = Of(size, models, failures, endsAtFailures && !hasIntervals) + (FitPasses * rows * size.RowCost);
        var replication = size with { Options = Study.ForVerifying(request.Options), NeedsLimits = false };
        var replications = request.Verify?.Replications ?? 0;
        return once
            + OfExtensionTest(models[0], rows)
            + (replications == 0
                    ? 0
                    : replications * Of(replication, models, failures, endsAtFailures && !hasIntervals));
    }

    public static double Of(StudyRequest request)
    {
        var pair = request as StressStrengthStudyRequest;
        Population[] populations = pair is null
            ? [((LifetimeStudyRequest)request).Population]
            : [pair.Strength, pair.Stress];
        var cells = populations.SelectMany(each => each.Design.Cells ?? [each.Design]).ToList();
        var rows =
            populations.Sum(each => each.Design.MostRecords)
            * (pair is { Nested: true } ? pair.Stress.Design.MostRecords / 2 : 1);
        Model[] models = [.. populations.Select(each => StructureChecks.ModelOf(each.Truth, []))];
        var hasIntervals = cells.Exists(cell => cell.Plan is InspectionPlan || cell.Resolution is not null);
        var endsAtFailures =
            !hasIntervals
            && cells.TrueForAll(cell => cell is { Plan: CompletePlan or TypeIIPlan or ProgressivePlan, Entry: null });

        // How many of a timed test's units fail is not known here. The default method calibrates only while they are
        // few.
        var failures =
            endsAtFailures || !request.Options.Methods.Contains(Method.Auto)
                ? rows
                : Math.Min(rows, AutoRule.ManyFailuresPerParameter);
        var size = SizeOf(request.Options, models, rows, failures, hasIntervals);
        var withLengths = Math.Min(request.Replications, Study.MostLengths);
        return (withLengths * Of(size, models, failures, endsAtFailures))
            + ((request.Replications - withLengths)
                * Of(size with { NeedsLimits = false }, models, failures, endsAtFailures));
    }

    public static double Of(Sample sample, IEnumerable<Model> candidates, int resamples)
    {
        var rows = sample.Groups.Sum(RowsOf);
        var hasIntervals = sample.Groups.Any(group => group.Intervals.Count > 0 || group.Resolution is not null);
        var replayed = Math.Max(rows, sample.Groups.Sum(FailuresOf));
        return candidates.Sum(model =>
            (((FitPasses * rows) + (resamples * replayed * 2)) * LifeTraits.RowCost(model, hasIntervals))
            + (resamples > 0 ? OfExtensionTest(model, rows) : 0));
    }

    public static double RowsOf(SampleGroup group) =>
        group.Failures.Count
        + group.Suspensions.Count
        + group.Intervals.Count
        + group.Records.Sum(each =>
            each is { Time: not null, Failed: true } && group.Resolution is null ? each.Count : 1.0);

    public static double FailuresOf(SampleGroup group) =>
        group.Failures.Count
        + group.Intervals.Sum(each => (double)each.Count)
        + group.Records.Sum(each => each.IsFailure ? each.Count : 0.0);

    public static WorkSize SizeOf(
        IntervalOptions options,
        Model[] models,
        double rows,
        double replayed,
        bool hasIntervals)
    {
        var quantities = options.Quantities?.Count
            ?? (models.Length > 1 ? 1 : DefaultQuantities + (models[0].Terms?.Count ?? 0));
        var holding =
            models.Length > 1
                ? 1000.0 * quantities
                : options.Quantities?.Sum(quantity =>
                    quantity.Kind switch
                    {
                        QuantityKind.ModeShare => 1500,
                        QuantityKind.Mean when models[0].Modes is not null => 1500,
                        QuantityKind.Mean => 200,
                        _ => 0,
                    }) ?? 0;
        return new(
            options,
            quantities,
            rows,
            replayed,
            models.Max(model => LifeTraits.RowCost(model, hasIntervals)),
            holding,
            NeedsLimits: true);
    }

    private static double Of(WorkSize size, Model[] models, double failures, bool endsAtFailures) =>
        size.Options.Methods.Sum(method =>
        {
            if (method != Method.Auto)
            {
                return MethodCatalog.RuleOf(method).Work(size);
            }

            var isExact =
                endsAtFailures
                && models is [{ Modes: null, Extension: null } only]
                && FamilyCatalog.Find(only.Family) is { } family
                && Component.TakesTerms(family)
                && size.Options.Quantities?.All(each => each.Kind is not (QuantityKind.Mean or QuantityKind.Hazard))
                    != false;
            var hasMany = failures >= 10 * AutoRule.ManyFailuresPerParameter;
            var pick =
                isExact ? Method.Fiducial
                : hasMany ? Method.LikelihoodRatio
                : Method.CalibratedLikelihood;
            var predicts = size.Options.Quantities?.Any(each => QuantityCatalog.RuleOf(each)!.IsPrediction) == true;
            return MethodCatalog.RuleOf(pick).Work(size)
                + (predicts ? MethodCatalog.RuleOf(Method.Jeffreys).Work(size) : 0);
        });

    private static double OfExtensionTest(Model model, double rows) =>
        model.Extension is null ? 0 : Math.Min(rows, 2000) * LifeTraits.RowCost(model, false) * 1000;
}
