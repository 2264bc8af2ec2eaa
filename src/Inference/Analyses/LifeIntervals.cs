using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Diagnostics;
using Lifebound.Inference.Intervals;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Pivots;

namespace Lifebound.Inference.Analyses;

/// <summary>
/// A request for limits on a life or a system, checked and fitted. To the table of limits it adds the fit, the checks
/// of the model and their warnings.
/// </summary>
internal sealed class LifeIntervals
{
    /// <summary>A check of the model warns below this, so that it seldom does on sound data.</summary>
    private const double RareEnough = 0.01;

    private readonly IntervalRequest request;
    private readonly LifeModel model;
    private readonly string?[] coarseness;

    /// <exception cref="RefusedException">The request has faults.</exception>
    public LifeIntervals(IntervalRequest request, CancellationToken cancellation)
    {
        this.request = request;
        model = Refusals.Accepted(request, cancellation);
        coarseness = [.. model.Data.Select((_, sample) => CoarseTimes.Of(model, sample))];
    }

    private bool IsCoarse => Array.Exists(coarseness, each => each is not null);

    private Verification? Verify => IsCoarse ? null : request.Verify;

    public ChunkedRun<LifetimeResult> ForLifetime() => IntervalRun.Split(model, Verify, table =>
    {
        var (fits, rows, regions) = Compute(table);
        var forecast = Forecasts.Of(table.Context, table.Limits);
        var tests = new ModelTests(model, new RandomStream(request.Options.Seed).Fork(-1), table.Context.Run);
        var (shape, relation) = (tests.CommonShape(), tests.Relation());
        if (shape is { PValue: <= RareEnough } && model.Structure.Source.CommonShape)
        {
            table.Warnings.Add(
                WarningCodes.ShapesDiffer,
                $"The data speak against one shape for all cells (p = {shape.PValue:G2}). "
                    + $"The failure mechanism may change with the conditions; look at the probability plot.");
        }

        if (relation is { PValue: <= RareEnough })
        {
            table.Warnings.Add(
                WarningCodes.RelationMisfit,
                $"The cells stray from the relation by more than chance allows (p = {relation.PValue:G2}). "
                    + $"Try another relation, or leave out a cell whose failures have another cause.");
        }

        return new LifetimeResult(fits[0], rows, table.Warnings.All)
        {
            Regions = regions,
            Forecast = forecast,
            CommonShapeTest = shape,
            RelationTest = relation,
            ExtensionTest = tests.Extension(),
        };
    });

    public ChunkedRun<StressStrengthResult> ForSystem() => IntervalRun.Split(model, Verify, table =>
    {
        var (fits, rows, regions) = Compute(table);
        SampleWarnings.OfUnits(request.Samples(), table.Warnings);
        var test = SharedShapeTest.Of(model);
        if (model.Structure.CommonShape && test is { PValue: < 0.05 })
        {
            table.Warnings.Add(
                WarningCodes.ShapesDiffer,
                $"The data speak against a common shape (p = {test.PValue:G2}). Consider commonShape: false.");
        }

        return new StressStrengthResult(fits[0], fits[1], rows, table.Warnings.All)
        {
            CommonShapeTest = test,
            Regions = regions,
        };
    });

    private (FitSummary[] Fits, IntervalRow[] Rows, List<JointRegion>? Regions) Compute(IntervalTable table)
    {
        var structure = model.Structure;
        foreach (var (sample, data) in request.Samples().Zip(model.Data))
        {
            SampleWarnings.Repeat(sample, table.Warnings);
            if (data.MayHaveUnusedDetails)
            {
                var variables = structure.Cells.Variables.Select(each => each.Name);
                SampleWarnings.OfUnused(sample, variables, structure.Modes.Length > 0, table.Warnings);
            }
        }

        FitSummary[] fits = [.. model.Data.Select((_, sample) => FitSummaries.Of(model, sample, table.Warnings))];
        var span = Extrapolation.SpanOf(model.Data[0]);
        var rows = table.Compute((estimand, estimate) => Extrapolation.Of(model, estimand, estimate, span));
        var regions = request.JointRegion && model is IShapeProfile profile ? Regions(profile, table.Engine) : null;
        for (var sample = 0; sample < fits.Length; sample++)
        {
            Diagnose(sample, table.Limits, table.Warnings);
        }

        return (fits, Array.ConvertAll(rows, row => row with { Exact = row.Exact && !IsCoarse }), regions);
    }

    private List<JointRegion> Regions(IShapeProfile profile, IntervalEngine engine) =>
    [
        .. from sample in Enumerable.Range(0, model.Data.Length)
           from method in JointRegions.MethodsOf(request.Options)
           from level in request.Options.Levels
           let pivot = ((PivotalMethod)engine.MethodFor(method)).PivotOf(sample)
           let region = JointRegions.Of(profile, sample, pivot, method, level)
           select region with { Exact = region.Exact && !IsCoarse },
    ];

    private void Diagnose(int sample, RowLimits[] rows, WarningLog warnings)
    {
        var whose = model.Data.Length == 1 ? "" : $" of the {model.Structure.PathOf(sample)[1..]}";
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

        if (LevelDoubt.Of(model, rows) is { } doubt)
        {
            warnings.Add(
                WarningCodes.ApproximateLevel,
                $"The stated level cannot be promised here: {doubt}. Add verify to measure it at this fit.");
        }
    }
}
