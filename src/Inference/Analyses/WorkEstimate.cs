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
using static Lifebound.Inference.Analyses.SampleSizes;

namespace Lifebound.Inference.Analyses;

/// <summary>
/// What a well-formed request costs, from its sizes alone, at about 1e8 units to a second of one core.
/// </summary>
internal static class WorkEstimate
{
    /// <summary>A fit passes over its rows about this often.</summary>
    private const double FitPasses = 10;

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
            + (withLengths * of(size with { Effort = 0 }))
            + (request.Replications * of(size with { NeedsLimits = false }));
    }

    public static double Of(Sample sample, IEnumerable<Model> candidates, int resamples)
    {
        var rows = sample.Groups.Sum(RowsOf);
        var hasIntervals = sample.Groups.Any(group => group.Intervals.Count > 0 || group.Resolution is not null);
        var replayed = Math.Max(rows, sample.Groups.Sum(FailuresOf));
        return candidates.Sum(model =>
            (((FitPasses * rows) + (resamples * replayed * 2))
                * LifeTraits.RowCost(model, hasIntervals)
                * LifeTraits.TangleCost(model, hasIntervals))
            + (resamples > 0 ? OfExtensionTest(model, rows) : 0));
    }

    /// <summary>A forecast finds limits for each of its periods, and for the running sums, with less effort.</summary>
    private static double OfPeriods(WorkSize size, Func<WorkSize, double> of) =>
        size.Options.Quantities?.Any(each => each.Kind == QuantityKind.FailureCount) == true
            ? 22 * of(size with { Effort = 0, Options = size.Options with { Draws = 4096 } }) / size.Quantities
            : 0;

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
            .ToArray()
            ?? [.. Bind(null), .. (models[0].Terms ?? []).Skip(1).SelectMany(_ => Bind(Quantity.Quantile(0.1)))];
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
