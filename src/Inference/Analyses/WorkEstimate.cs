using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Studies;

namespace Lifebound.Inference.Analyses;

/// <summary>
/// What a well-formed request costs, from its sizes alone, at about 1e8 units to a second of one core.
/// </summary>
internal static class WorkEstimate
{
    /// <summary>A fit passes over its rows about this often.</summary>
    private const double FitPasses = 10;

    /// <summary>With no terms, a replay pools its suspensions into about so many rows.</summary>
    private const int PooledRows = 64;

    /// <summary>Until the data are read, those of any but a plain model count as serving so many.</summary>
    private const int SharingParameters = 10;

    public static double Of(IntervalRequest request)
    {
        var pair = request as StressStrengthRequest;
        Model[] models = pair is null ? [((LifetimeRequest)request).Model] : [pair.Strength.Model, pair.Stress.Model];
        var samples = Array.ConvertAll(request.Samples(), TraitsOf);
        var failures = samples.Sum(each => each.Failures);
        var rows = request.Samples().SelectMany(sample => sample.Groups).Sum(RowsOf);
        var replayed = failures + (models[0].Terms is null ? Math.Min(rows, PooledRows) : rows);
        var (size, of) = Outline(request.Options, models, pair?.System, pair?.CommonShape, samples);
        size = size with { Rows = Math.Max(rows, failures), ReplayedRows = replayed };
        var replication = size with { Options = Study.ForVerifying(request.Options), NeedsLimits = false };
        return of(size)
            + (FitPasses * rows * size.RowCost)
            + OfExtensionTest(models[0], rows)
            + (request.Verify is { } verify ? verify.Replications * of(replication) : 0);
    }

    public static double Of(StudyRequest request)
    {
        var pair = request as StressStrengthStudyRequest;
        Population[] sides = pair is null ? [((LifetimeStudyRequest)request).Population] : [pair.Strength, pair.Stress];
        var rows = sides.Sum(each => each.Design.MostRecords)
            * (pair is { Nested: true } ? pair.Stress.Design.MostRecords / 2 : 1);
        var models = Array.ConvertAll(sides, side =>
            StructureChecks.ModelOf(side.Truth, side.Truth.Parameters.Where(each => side.Known.Contains(each.Key))));
        var samples = Array.ConvertAll(sides, side => TraitsOf(side.Design));

        // How many of a timed test's units fail is not known here, and the default calibrates only while they are few.
        var isTimed = !samples.All(each => each.IsFailureCensored) && request.Options.Methods.Contains(Method.Auto);
        var most = isTimed ? AutoRule.ManyFailuresPerParameter : double.PositiveInfinity;
        samples = Array.ConvertAll(samples, each => each with { Failures = Math.Min(each.Failures, most) });
        var (size, of) = Outline(request.Options, models, pair?.System, pair?.CommonShape, samples);
        size = size with { Rows = rows, ReplayedRows = Math.Min(rows, most) };
        var withLengths = Math.Min(request.Replications, Study.MostLengths);
        return (request.Replications * FitPasses * size.ReplayedRows * size.RowCost)
            + (withLengths * of(size))
            + ((request.Replications - withLengths) * of(size with { NeedsLimits = false }));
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

    private static double RowsOf(SampleGroup group) =>
        group.Failures.Count
        + group.Suspensions.Count
        + group.Intervals.Count
        + group.Records.Sum(each =>
            each is { Time: not null, Failed: true } && group.Resolution is null ? each.Count : 1.0);

    private static double FailuresOf(SampleGroup group) =>
        group.Failures.Count
        + group.Intervals.Sum(each => (double)each.Count)
        + group.Records.Sum(each => each.IsFailure ? each.Count : 0.0);

    private static DataTraits TraitsOf(Sample sample)
    {
        var groups = sample.Groups;
        var hasIntervals = groups.Any(group =>
            group is { Intervals.Count: > 0 } or { Resolution: not null } || group.Records.Any(row => row.To != null));
        var plans = groups.Select(group =>
            group is { Suspensions.Count: 0, Records.Count: 0 } ? group.Censoring ?? new CompletePlan(null) : null);
        return TraitsOf(groups.Sum(FailuresOf), groups.Sum(RowsOf), hasIntervals, [.. plans]);
    }

    private static DataTraits TraitsOf(Design design)
    {
        var cells = design.Cells ?? [design];
        var hasIntervals = cells.Any(cell => cell.Plan is InspectionPlan || cell.Resolution is not null);
        var plans = cells.Select(cell => cell.Entry is null ? cell.Plan : null);
        return TraitsOf(design.MostRecords, design.MostRecords, hasIntervals, [.. plans]);
    }

    /// <param name="plans">That of each test; null where it is not stated.</param>
    private static DataTraits TraitsOf(double failures, double rows, bool hasIntervals, CensoringPlan?[] plans)
    {
        var endsAtFailures = !hasIntervals && plans.All(plan => plan is CompletePlan or TypeIIPlan or ProgressivePlan);
        var isCensored = !plans.All(plan => plan is CompletePlan);
        return new(failures, rows, hasIntervals, isCensored, failures > 1, endsAtFailures, !endsAtFailures)
        {
            Groups = plans.Length,
        };
    }

    /// <summary>
    /// A size that still lacks its rows, and the work of the methods at any size. Terms need the data to be read, so
    /// <c>auto</c> is asked about the same model and quantities without them.
    /// </summary>
    private static (WorkSize Size, Func<WorkSize, double> Of) Outline(
        IntervalOptions options, Model[] models, SystemLayout? layout, bool? commonShape, DataTraits[] samples)
    {
        var structure = layout is null
            ? LifeStructure.Of(WithoutTerms(models[0]))
            : LifeStructure.Of(models[0], models[1], commonShape == true);
        var traits = new LifeTraits(structure, Array.ConvertAll(samples, each => each with
        {
            FailuresPerParameter =
                each.Failures / (StructureChecks.IsPlain(models[0]) && !each.HasIntervals ? 2 : SharingParameters),
        }));
        Estimand[] Bind(params Quantity[]? asked) => QuantityCatalog.Bind(asked, structure, layout, new());
        var estimands = options.Quantities?
            .Select(each => Bind(each with { At = null, Versus = null, Fleet = null }).FirstOrDefault())
            .Select(each => each ?? Bind(Quantity.Quantile(0.1))[0])
            .ToArray() ?? [.. Bind(null), .. (models[0].Terms ?? []).SelectMany(_ => Bind(Quantity.Quantile(0.1)))];
        var picks = estimands.CountBy(each =>
            AutoRule.Candidates(new(options, traits, each)).FirstOrDefault(Method.CalibratedLikelihood));
        var rowCost = models.Max(model => LifeTraits.RowCost(model, samples.Any(each => each.HasIntervals)));
        return (
            new(options, estimands.Length, 0, 0, rowCost, estimands.Sum(each => each.HoldingCost), NeedsLimits: true),
            size => options.Methods.Sum(method => method == Method.Auto
                ? picks.Sum(pick => MethodCatalog.RuleOf(pick.Key).Work(size with { Quantities = pick.Value }))
                : MethodCatalog.RuleOf(method).Work(size)));
    }

    /// <summary>Known values go too, since with terms they make no method exact.</summary>
    private static Model WithoutTerms(Model model) => model with
    {
        Terms = null,
        CommonShape = true,
        Modes = model.Modes?.ToDictionary(mode => mode.Key, mode => WithoutTerms(mode.Value)),
        Fixed = model.Terms is null ? model.Fixed : new Dictionary<string, double>(),
    };

    private static double OfExtensionTest(Model model, double rows) =>
        model.Extension is null ? 0 : Math.Min(rows, 2000) * LifeTraits.RowCost(model, false) * 1000;
}
