using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Diagnostics;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Pivots;
using Lifebound.Inference.Models;
using Lifebound.Inference.Studies;

namespace Lifebound.Inference.Intervals;

/// <summary>
/// A request for intervals that has passed every check, with its fit. It puts the engine's answer in the caller's
/// terms.
/// </summary>
internal sealed class IntervalRun
{
    /// <summary>A check of the model warns below this, so that it seldom does on sound data.</summary>
    private const double RareEnough = 0.01;

    private readonly IntervalRequest request;
    private readonly FittedModel model;
    private readonly string?[] coarseness;
    private readonly Study? verification;
    private readonly long methodProgress;

    /// <exception cref="RefusedException">The request has faults.</exception>
    public IntervalRun(IntervalRequest request, CancellationToken cancellation)
    {
        Binding.Refuse(RequestChecks.Check(request));
        this.request = request;
        model = Binding.Fit(request, cancellation);
        Binding.Refuse(Refusals.Of(request, model));
        coarseness = [.. model.Data.Select((_, sample) => CoarseTimes.Of(model, sample))];
        if (request.Verify is not null && !model.CanReplay(model.Structure, model.Estimate))
        {
            throw new RefusedException([
                new(
                    "/verify",
                    "At this fit the test would give far more failures than were seen, so a replay would say "
                        + "nothing about it. Check the fit, or leave out verify."),
            ]);
        }

        verification = request.Verify is { } verify && !IsCoarse ? Study.Verifying(model, verify.Replications) : null;
        var picks = (
            from estimand in model.Estimands
            from asked in request.Options.Methods
            from method in IntervalEngine.Candidates(asked, new(model.Specification, model.Traits, estimand)).Take(1)
            select MethodCatalog.RuleOf(method)).ToList();
        methodProgress =
            picks.Distinct().Sum(rule => rule.Progress(request.Options).Once)
            + picks.Sum(rule => rule.Progress(request.Options).Each);
        model.Cancellation = default;
    }

    private bool IsCoarse => Array.Exists(coarseness, each => each is not null);

    public ChunkedRun<LifetimeResult> ForLifetime() =>
        Split(
            (answer, run) =>
            {
                var tests = model is GeneralModel general
                    ? new ModelTests(general, new RandomStream(request.Options.Seed).Fork(-1), run)
                    : null;
                var result = new LifetimeResult(answer.Fits[0], answer.Rows, [])
                {
                    Regions = answer.Regions,
                    Forecast = answer.Forecast,
                    CommonShapeTest = tests?.CommonShape(),
                    RelationTest = tests?.Relation(),
                    ExtensionTest = tests?.Extension(),
                };
                if (result.CommonShapeTest is { PValue: <= RareEnough } shape && model.Structure.Source.CommonShape)
                {
                    answer.Warnings.Add(
                        WarningCodes.ShapesDiffer,
                        $"The data speak against one shape for all cells (p = {shape.PValue:G2}). "
                            + $"The failure mechanism may change with the conditions; look at the probability plot.");
                }

                if (result.RelationTest is { PValue: <= RareEnough } relation)
                {
                    answer.Warnings.Add(
                        WarningCodes.RelationMisfit,
                        $"The cells stray from the relation by more than chance allows (p = "
                            + $"{relation.PValue:G2}). Try another relation, or leave out a cell whose failures have "
                            + $"another cause.");
                }

                return result with
                {
                    Warnings = answer.Warnings.All,
                };
            });

    public ChunkedRun<StressStrengthResult> ForSystem() =>
        Split(
            (answer, _) =>
            {
                SampleWarnings.OfUnits(request.Samples(), answer.Warnings);
                var test = SharedShapeTest.Of(model);
                if (model.Specification.CommonShape && test is { PValue: < 0.05 })
                {
                    answer.Warnings.Add(
                        WarningCodes.ShapesDiffer,
                        $"The data speak against a common shape (p = {test.PValue:G2}). Consider commonShape: false.");
                }

                return new StressStrengthResult(answer.Fits[0], answer.Fits[1], answer.Rows, answer.Warnings.All)
                {
                    CommonShapeTest = test,
                    Regions = answer.Regions,
                };
            });

    private ChunkedRun<TResult> Split<TResult>(Func<Answer, RunOptions, TResult> finish) =>
        new(
            verification?.ChunkCount ?? 0,
            1 + methodProgress + (verification?.Replications ?? 0),
            (chunk, run) => verification?.RunChunk(chunk, run).ToBytes() ?? [],
            (chunks, run) =>
            {
                // The methods' own counts are only about right, so they are cut off at their total, and made up at the
                // end.
                var reported = 0L;
                void Report(long units)
                {
                    var after = Interlocked.Add(ref reported, units);
                    run.Progress?.Invoke(Math.Min(after, methodProgress) - Math.Min(after - units, methodProgress));
                }

                model.Cancellation = run.Cancellation;
                var counted = run with { Progress = run.Progress is null ? null : Report };
                var result = finish(
                    Compute(verification?.Summarize(chunks.Select(StudyTally.FromBytes)).Rows, counted),
                    counted);
                run.Progress?.Invoke(1 + methodProgress - Math.Min(reported, methodProgress));
                return result;
            });

    private Answer Compute(IReadOnlyList<StudyRow>? verified, RunOptions run)
    {
        var specification = model.Specification;
        var warnings = new WarningLog();
        foreach (var (index, sample) in request.Samples().Index())
        {
            SampleWarnings.Repeat(sample, warnings);
            if (model.Data[index].MayHaveUnusedDetails)
            {
                SampleWarnings.OfUnused(
                    sample,
                    model.Structure.Cells.Variables.Select(each => each.Name),
                    model.Structure.Modes.Length > 0,
                    warnings);
            }
        }

        FitSummary[] fits = [.. model.Data.Select((_, sample) => FitSummaries.Of(model, sample, warnings))];
        var context = new MethodContext(model, run, warnings);
        using var engine = new IntervalEngine(context);
        var limits = new RowLimits[specification.RowCount];
        engine.Reset(new(request.Options.Seed));
        engine.Compute(limits);
        var rowWarnings = new RowWarnings(model, warnings);
        IntervalRow[] rows = [.. limits.Select((row, i) => Row(row, i, verified?[i], rowWarnings))];
        var regions = request.JointRegion ? Regions(engine) : null;
        for (var sample = 0; sample < fits.Length; sample++)
        {
            Diagnose(sample, warnings);
        }

        return new(fits, rows, regions, Forecasts.Of(context, limits), warnings);
    }

    private List<JointRegion> Regions(IntervalEngine engine) =>
        [
            .. from sample in Enumerable.Range(0, model.Data.Length)
            from method in JointRegions.MethodsOf(request.Options)
            from level in request.Options.Levels
            let region = JointRegions.Of(
                (ShapeRateModel)model,
                sample,
                ((PivotalMethod)engine.MethodFor(method)).PivotOf(sample),
                method,
                level)
            select region with
            {
                Exact = region.Exact && !IsCoarse,
            },
        ];

    private IntervalRow Row(in RowLimits limits, int index, StudyRow? verified, RowWarnings warnings)
    {
        var (which, asked, level) = model.Specification.Row(index);
        var estimand = model.Estimands[which];
        warnings.Add(limits, estimand, asked, level);
        if (verified is not null)
        {
            warnings.Add(verified, limits.Method, verification!.Replications);
        }

        return new(
            estimand.Quantity,
            limits.Method,
            level,
            limits.Estimate.OrNull(),
            limits.Lower.Value.OrNull(),
            limits.Upper.Value.OrNull(),
            limits.IsExact && !IsCoarse)
        {
            RequestedMethod = asked == Method.Auto ? asked : null,
            Reason = warnings.ReasonOf(estimand)
                ?? (double.IsInfinity(limits.Estimate) ? "The estimate is infinite, or too large for a double." : null),
            Mean = limits.Mean.OrNull(),
            Median = limits.Median.OrNull(),
            PValue = limits.PValue.OrNull(),
            MonteCarloError = limits.Draws > 0 ? new(limits.Lower.Error.OrNull(), limits.Upper.Error.OrNull()) : null,
            SimulatedCoverage = verified?.Coverage,
            SimulatedCoverageError = verified?.CoverageError,
            SimulatedUnusable = verified?.Unusable,
        };
    }

    private void Diagnose(int sample, WarningLog warnings)
    {
        var whose = model.Data.Length == 1 ? "" : $" of the {model.Specification.PathOf(sample)[1..]}";
        if (coarseness[sample] is { } looks)
        {
            warnings.Add(
                WarningCodes.CoarseTimes,
                $"The failure times{whose} {looks}, and that is coarse enough to move the fit. "
                    + $"They were taken as exact, so the limits may not hold. "
                    + $"Give the sample its resolution, or give the failures as intervals.");
            if (request.Verify is not null)
            {
                warnings.Add(
                    WarningCodes.NotVerified,
                    $"There is no simulated coverage: a replay would record exact times, which these are not, "
                        + $"and so would flatter the limits. Give the resolution to have it.");
            }
        }
        else if (Misfit.IsPlain(model, sample))
        {
            warnings.Add(
                WarningCodes.PoorFit,
                $"The model{whose} plainly does not fit: the failures bunch where it does not expect them. "
                    + $"The limits assume that it is right. Rank other families, and look for mixed failure modes, a "
                    + $"threshold or an outlier.");
        }

        if (GroupDifference.Of(model, sample, new RandomStream(request.Options.Seed).Fork(-2 - sample)) is { } p)
        {
            warnings.Add(
                WarningCodes.GroupsDiffer,
                $"The groups{whose} differ by more than chance allows (p = {p:G2}), but are pooled as one "
                    + $"population. Give each its conditions under at, with a term for them, or analyse them apart.");
        }

        if (LevelDoubt.Of(model) is { } doubt)
        {
            warnings.Add(
                WarningCodes.ApproximateLevel,
                $"The stated level cannot be promised here: {doubt}. Add verify to measure it at this fit.");
        }
    }

    private sealed record Answer(
        FitSummary[] Fits,
        IntervalRow[] Rows,
        List<JointRegion>? Regions,
        List<ForecastPeriod>? Forecast,
        WarningLog Warnings);
}
