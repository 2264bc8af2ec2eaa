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
    private const int PooledRows = 24;

    /// <summary>In a longer sample, rows are taken to differ.</summary>
    private const int MostCompared = 5000;

    /// <summary>Until the data are read, those of any but a plain model count as serving so many.</summary>
    private const int SharingParameters = 4;

    /// <param name="effort">As for <see cref="MethodContext.Effort"/>.</param>
    public static double Of(IntervalRequest request, double effort = 1)
    {
        var pair = request as StressStrengthRequest;
        Model[] models = pair is null ? [((LifetimeRequest)request).Model] : [pair.Strength.Model, pair.Stress.Model];
        var samples = Array.ConvertAll(request.Samples(), TraitsOf);
        var failures = samples.Sum(each => each.Failures);
        var rows = request.Samples().SelectMany(sample => sample.Groups).Sum(RowsOf);
        var replayed = request.Samples().Sum(sample => ReplayedRowsOf(sample, models[0].Terms is not null));
        var (size, of) = Outline(request.Options, models, pair?.System, pair?.CommonShape, samples);
        size = size with
        {
            Rows = Math.Max(rows, failures),
            ReplayedRows = replayed,
            Effort = effort,
            IsSkewed = size.IsSkewed || request.Samples().Any(sample => SeesLittle(sample, failures)),
        };
        var replication = size with { Options = Study.ForVerifying(request.Options), NeedsLimits = false };
        var fit = FitPasses * (Math.Min(rows, 4 * replayed) + 100) * size.RowCost;
        return of(size)
            + (FitPasses * rows * size.RowCost)
            + OfExtensionTest(models[0], rows)
            + OfPeriods(size, of)
            + (request.Verify is { } verify ? verify.Replications * (fit + of(replication)) : 0);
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
            (((FitPasses * rows) + (resamples * replayed * 2)) * LifeTraits.RowCost(model, hasIntervals) * LifeTraits.TangleCost(model, hasIntervals))
            + (resamples > 0 ? OfExtensionTest(model, rows) : 0));
    }

    private static double RowsOf(SampleGroup group) =>
        group.Failures.Count
        + group.Suspensions.Count
        + group.Intervals.Count
        + group.Records.Sum(each =>
            each is { Time: not null, Failed: true } && group.Resolution is null ? each.Count : 1.0);

    /// <summary>Failures within one interval share a row, and so do suspensions at one age and conditions.</summary>
    private static double ReplayedRowsOf(Sample sample, bool hasTerms)
    {
        var groups = sample.Groups;
        var rows = groups.Sum(RowsOf);
        if (rows > MostCompared)
        {
            return groups.Sum(FailuresOf) + (hasTerms ? rows : PooledRows);
        }

        static int Cell(IReadOnlyDictionary<string, Condition>? at) =>
            at?.Values.Aggregate(0, (hash, value) => (31 * hash) + value.Number.GetHashCode()) ?? 0;

        var steps = groups.Sum(group => group.Intervals.Count
            + (group.Resolution is null ? group.Failures.Count : group.Failures.Distinct().Count()));
        var records = groups.SelectMany(group => group.Records, (group, row) => (Row: row, group.Resolution)).ToList();
        var exact = records.Sum(each => each is { Resolution: null, Row.Failed: true } ? (double)each.Row.Count : 0);
        var within = records
            .Where(each => each.Row.IsFailure && (each.Resolution is not null || each.Row.Failed is not true))
            .DistinctBy(each => (each.Row.Time, each.Row.From, each.Row.To, each.Row.Mode, Cell(each.Row.At)))
            .Count();
        var ends = records.Where(each => !each.Row.IsFailure)
            .DistinctBy(each => (each.Row.Time, each.Row.Entry, Cell(each.Row.At)))
            .Count() + groups.Sum(group => group.Suspensions.DistinctBy(each => each.Time).Count() + 1);

        // A cohort's lanes have as many rows as the one with the most failures, which adds about two for each.
        var rowsOfEnds = 3 * (hasTerms ? ends : Math.Min(ends, PooledRows));
        return Math.Max(steps + exact + within, 0.4 * groups.Sum(FailuresOf)) + rowsOfEnds;
    }

    /// <summary>A forecast finds limits for each of its periods, and for the running sums, with less effort.</summary>
    private static double OfPeriods(WorkSize size, Func<WorkSize, double> of) =>
        size.Options.Quantities?.Any(each => each.Kind == QuantityKind.FailureCount) == true
            ? 22 * of(size with { Effort = 0, Options = size.Options with { Draws = 4096 } }) / size.Quantities
            : 0;

    /// <summary>Whether units entered late, or few of them failed.</summary>
    private static bool SeesLittle(Sample sample, double failures) =>
        sample.Groups.Any(group => group.Records.Any(row => row.Entry > 0))
        || sample.Groups.Sum(group => group.Censoring switch
        {
            TypeIPlan plan => plan.Units,
            TypeIIPlan plan => plan.Units,
            InspectionPlan plan => plan.Units,
            _ => group.Suspensions.Sum(row => (double)row.Count) + group.Records.Sum(row => (double)row.Count),
        }) > 4 * failures;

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
        var parameters = structure.FreeParameters.Count()
            + ((models[0].Terms?.Count ?? 0) * Math.Max(structure.Modes.Length, 1));
        var events = samples.Length * samples.Min(sample => sample.Failures) / Math.Max(parameters, 1);
        var sharing = StructureChecks.IsPlain(models[0]) ? 2 : Math.Max(parameters, SharingParameters);
        var traits = new LifeTraits(structure, Array.ConvertAll(samples, sample => sample with
        {
            FailuresPerParameter = sample.Failures / (sample.HasIntervals ? SharingParameters : sharing),
        }));
        Estimand[] Bind(params Quantity[]? asked) => QuantityCatalog.Bind(asked, structure, layout, new());
        var estimands = options.Quantities?
            .Select(each => Bind(each with { At = null, Versus = null, Fleet = null }).FirstOrDefault())
            .Select(each => each ?? Bind(Quantity.Quantile(0.1))[0])
            .ToArray() ?? [.. Bind(null), .. (models[0].Terms ?? []).Skip(1).SelectMany(_ => Bind(Quantity.Quantile(0.1)))];
        var picks = estimands.ToLookup(each =>
            AutoRule.Candidates(new(options, traits, each)).FirstOrDefault(Method.CalibratedLikelihood));
        var hasIntervals = samples.Any(each => each.HasIntervals);
        var rowCost = models.Max(model => LifeTraits.RowCost(model, hasIntervals));

        double WorkOf(Method method, WorkSize size, IEnumerable<Estimand> asked) =>
            MethodCatalog.RuleOf(method).Work(size with
            {
                Quantities = asked.Count(),
                AskedParameters = options.Quantities is null && models[0].Terms is not null
                    ? asked.Count()
                    : asked.Count(each => each.Parameter is not null),
                QuantityCost = asked.Sum(each => each.HoldingCost),
                ValueCost = asked.Sum(each => each.Cost),
            });

        var tangle = LifeTraits.TangleCost(models[0], hasIntervals);
        return (
            new(options, estimands.Length, 0, 0, rowCost * tangle, 0, NeedsLimits: true)
            {
                ReplayedRowCost = rowCost,
                Parameters = Math.Max(parameters, 1),
                EventsPerParameter = events,
                HasOneShape = StructureChecks.IsPlain(models[0]),
                IsSkewed = layout is not null
                    || models[0].Extension is not null
                    || estimands.Any(each => each is Prediction)
                    || options.Quantities?.Any(each => each.At is not null) == true,
            },
            size => estimands.Length == 0 ? 0 : options.Methods.Sum(method => method == Method.Auto
                ? picks.Sum(pick => WorkOf(pick.Key, size, pick))
                : WorkOf(method, size, estimands)));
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
