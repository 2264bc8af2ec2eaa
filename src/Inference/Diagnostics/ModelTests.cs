using Lifebound.Domain.Results;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Simulation;
using MathNet.Numerics;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// Likelihood-ratio tests of a model against a richer one. The p-values come from replays under the simpler model,
/// which stop once enough lie beyond the observed statistic (Besag and Clifford 1991).
/// </summary>
internal sealed class ModelTests(LifeModel model, RandomStream random, RunOptions run)
{
    private const int EnoughBeyond = 20;
    private const int MostReplays = 496;
    private const double PlainStatistic = 30;
    private const int MostCells = 16;
    private const int MostRowsToReplay = 2000;

    private readonly LifeStructure structure = model.Structure;

    /// <summary>
    /// The cells from the most failures to the fewest, with their failures; none where cells are not a design's.
    /// </summary>
    private (int Cell, double Failures)[] Cells =>
        field ??=
            !structure.HasTerms || structure.Modes.Length > 0 || structure.Cells.Count > MostCells
                ? []
                :
                [
                    .. model.Data[0]
                        .Rows.AggregateBy(
                            row => row.Label.Cell,
                            0.0,
                            (sum, row) => sum + (row.IsSuspended ? 0 : row.Count))
                        .Select(cell => (cell.Key, cell.Value))
                        .OrderByDescending(cell => cell.Value),
                ];

    /// <summary>
    /// One shape against a shape for each cell that has two failures or more; each has its own location in both.
    /// </summary>
    public ModelCheck? CommonShape()
    {
        int[] cells = [.. Cells.Where(cell => cell.Failures >= 2 && HasSpread(cell.Cell)).Select(cell => cell.Cell)];
        if (cells.Length < 2
            || !structure.Components.All(each => each.Model is { ShapeIsFree: true, RateIsFree: true }))
        {
            return null;
        }

        var common = LifePeak.Of(structure.ByCell(cells, commonShape: true), model);
        var design = new TestDesign(() => model.Designs[0].Cohorts.Where(cohort => cells.Contains(cohort.Cell)));
        return AgainstCells(common, cells, commonShape: false, design, random.Fork(0));
    }

    /// <summary>The relation against a free location for each cell.</summary>
    public ModelCheck? Relation() =>
        Cells.Length > 0
        && structure.Source.CommonShape
        && !model.Peak.RunsOff
        && Cells.Length > structure.Components[0].SlopeCount + (structure.Components[0].LocationIsFree ? 1 : 0)
            ? AgainstCells(
                model.Peak, [.. Cells.Select(cell => cell.Cell)], commonShape: true, model.Designs[0], random.Fork(1))
            : null;

    /// <summary>
    /// The plain family against its extension. The extension lies at an edge of its range, so no chi-square
    /// distribution applies. The observed sample is searched just as the replays are.
    /// </summary>
    public ModelCheck? Extension()
    {
        if (model.Nesting is not ({ HasConverged: true } plain, var extended, var isAtEdge))
        {
            return null;
        }

        var traits = model.Samples[0];
        var freedom = extended.Likelihood.Size - plain.Likelihood.Size;
        var statistic = isAtEdge ? 0 : 2 * Math.Max(extended.Value - plain.Value, 0);
        if (statistic == 0 || traits.Failures > MostRowsToReplay)
        {
            // Twice the degrees of freedom is on the safe side for a mixture (Wolfe 1971), and the others need only
            // half of one.
            return new(statistic, freedom, ChiSquareTail(statistic, freedom > 1 ? 2 * freedom : 1));
        }

        // Every start is tried, as in the fit, unless the answer is plain without them or they cost too much.
        var search = new ExtensionSearch(extended.Parts[0].Fork(), isRough: true);
        var allStarts = structure.Extension!.Starts;
        var isQuick = traits is { HasIntervals: false, Failures: <= 100 } && structure.Components[0].IsLinear;
        var starts = isQuick && statistic < PlainStatistic ? allStarts : 4;
        Vec Richer(LaneSample sample) => search.Highest(sample, traits.Failures, traits.Units, starts);
        var hasManyStarts = allStarts > Lanes;
        var observed = hasManyStarts && isQuick
            ? statistic / 2
            : Math.Max(Richer(LaneSample.Repeated(model.Data[0])).First - plain.Value, 0);
        var most = hasManyStarts || traits.Failures > 200 ? 200 : MostReplays;
        return Replay(plain, model.Designs[0], random.Fork(2), observed, most, Richer, new(statistic, freedom, 1));
    }

    private static double ChiSquareTail(double statistic, int freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);

    private bool HasSpread(int cell) =>
        Estimability.Of(structure.ByCell([cell], commonShape: false), model.Peak.Parts[0].Sample).Any;

    private ModelCheck? AgainstCells(
        LifePeak simple, int[] cells, bool commonShape, TestDesign design, RandomStream stream)
    {
        var byCell = structure.ByCell(cells, commonShape);
        var start = byCell.NewDraw();
        var fitted = simple.ToDraw();
        foreach (var (cell, component) in cells.Zip(byCell.Components))
        {
            var population = (FamilyPopulation)simple.Structure.PopulationsOf(0)(cell);
            component.Slot.Set(start.Values, population.DistributionAt(fitted));
        }

        var rich = LifePeak.Of(byCell, model, start);
        var freedom = rich.Likelihood.Size - simple.Likelihood.Size;
        var gain = Math.Max(rich.Value - simple.Value, 0);
        if (!simple.HasConverged || !rich.HasConverged || !double.IsFinite(gain))
        {
            return null;
        }

        if (model.Samples[0].Failures > Math.Min(MostRowsToReplay, AutoRule.ManyFailuresPerParameter * cells.Length))
        {
            return new(2 * gain, freedom, ChiSquareTail(2 * gain, freedom));
        }

        var likelihood = rich.Parts[0].Fork();
        var optimizer = new LaneOptimizer(likelihood);
        Vec Richer(LaneSample sample)
        {
            likelihood.Load(sample);
            likelihood.Locate(start.Values, optimizer.Point);
            likelihood.LeavePlateaus(optimizer.Point);
            optimizer.Start();
            return optimizer.Climb(10 * Replayer.Tolerance);
        }

        return Replay(simple, design, stream, gain, MostReplays, Richer, new(2 * gain, freedom, 1));
    }

    private ModelCheck? Replay(
        LifePeak simple,
        TestDesign design,
        RandomStream stream,
        double gain,
        int most,
        Func<LaneSample, Vec> richer,
        ModelCheck check)
    {
        if (!model.CanReplayEstimate)
        {
            return null;
        }

        var replayed = simple.Parts[0].Under(design);
        var replayer = new Replayer(replayed);
        replayer.Aim(simple.ToDraw());
        var beyond = 0;
        var usable = 0;
        for (var batch = 0; batch < most / Lanes; batch++)
        {
            run.Progress?.Invoke(0);
            replayed.Replay(stream.Fork(batch));
            var simpler = replayer.Fit();
            var gains = IsNaN(simpler).All ? double.NaN : Max(richer(replayed.Sample) - simpler, 0);
            for (var lane = 0; lane < Lanes; lane++)
            {
                usable += double.IsNaN(gains[lane]) ? 0 : 1;
                beyond += gains[lane] >= gain - 1e-3 ? 1 : 0;
                if (beyond == EnoughBeyond)
                {
                    return check with { PValue = (double)beyond / usable, Resamples = usable };
                }
            }
        }

        return usable < EnoughBeyond
            ? null
            : check with { PValue = (beyond + 1.0) / (usable + 1), Resamples = usable };
    }
}
