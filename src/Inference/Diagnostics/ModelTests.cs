using Lifebound.Domain.Results;
using Lifebound.Inference.Data;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Simulation;
using MathNet.Numerics;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// Likelihood-ratio tests of a model against a richer one. The p-values come from replays under the simpler model,
/// which stop once enough lie beyond the observed statistic (Besag and Clifford 1991).
/// </summary>
internal sealed class ModelTests(GeneralModel model, RandomStream random, RunOptions run)
{
    private const int EnoughBeyond = 20;
    private const int MostReplays = 496;
    private const double PlainStatistic = 30;
    private const int MostCells = 16;
    private const int MostRowsToReplay = 2000;

    private readonly ModelStructure structure = model.Structure;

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

        var common = GeneralFit.Of(structure.ByCell(cells, commonShape: true), model.Data, run.Cancellation);
        var design = new TestDesign(() => model.Designs[0].Cohorts.Where(cohort => cells.Contains(cohort.Cell)));
        return AgainstCells(common, cells, commonShape: false, design, random.Fork(0));
    }

    /// <summary>The relation against a free location for each cell.</summary>
    public ModelCheck? Relation() =>
        Cells.Length > 0
        && structure.Source.CommonShape
        && !model.HasEndlessDirection
        && Cells.Length > structure.Components[0].SlopeCount + (structure.Components[0].LocationIsFree ? 1 : 0)
            ? AgainstCells(
                model.Peak,
                [.. Cells.Select(cell => cell.Cell)],
                commonShape: true,
                model.Designs[0],
                random.Fork(1))
            : null;

    /// <summary>
    /// The plain family against its extension. The extension lies at an edge of its range, so no chi-square
    /// distribution applies. The observed sample is searched just as the replays are.
    /// </summary>
    public ModelCheck? Extension()
    {
        if (model.Plain is not { HasConverged: true } plain || model.Extended.Likelihood.ExtraIndex < 0)
        {
            return null;
        }

        var traits = model.Traits[0];
        var freedom = model.Extended.Likelihood.Size - plain.Likelihood.Size;
        var statistic = model.IsAtEdge ? 0 : 2 * Math.Max(model.Extended.Value - plain.Value, 0);
        if (statistic == 0 || traits.Failures > MostRowsToReplay)
        {
            // Twice the degrees of freedom is on the safe side for a mixture (Wolfe 1971), and the others need only
            // half of one.
            return new(statistic, freedom, ChiSquareTail(statistic, freedom > 1 ? 2 * freedom : 1));
        }

        var search = new ExtensionSearch(model.Extended.Likelihood.Fork(), isRough: true);

        // Every start is tried, as in the fit, unless the answer is plain without them or they cost too much.
        var isQuick = traits is { HasIntervals: false, Failures: <= 100 } && structure.Components[0].IsLinear;
        var starts = isQuick && statistic < PlainStatistic ? ExtensionSearch.MixtureStarts : 4;
        Vec Richer(LaneSample sample) =>
            search.Highest(sample, traits.Failures / traits.Units, traits.Failures, starts);
        var isSearchedAlike = structure.Extension == Domain.Models.Extension.Mixture && isQuick;
        var observed = isSearchedAlike
            ? statistic / 2
            : Math.Max(Richer(LaneSample.Repeated(model.Data[0])).First - plain.Value, 0);
        var most = structure.Extension == Domain.Models.Extension.Mixture || traits.Failures > 200 ? 200 : MostReplays;
        return Replay(
            plain,
            model.Designs[0],
            random.Fork(2),
            observed,
            most,
            replayer => Richer(replayer.Samples[0]),
            statistic,
            freedom);
    }

    private static double ChiSquareTail(double statistic, int freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);

    private bool HasSpread(int cell)
    {
        var own = structure.ByCell([cell], commonShape: false);
        return Estimability.Of(own, model.Peak.Samples).Any;
    }

    private ModelCheck? AgainstCells(
        GeneralFit simple,
        int[] cells,
        bool commonShape,
        TestDesign design,
        RandomStream stream)
    {
        var byCell = structure.ByCell(cells, commonShape);
        var populations = Array.ConvertAll(cells, cell =>
            (FamilyPopulation)simple.Likelihood.Structure.PopulationsOf(0)(cell));
        var start = byCell.NewDraw();
        var fitted = simple.DrawAt(simple.Point);
        for (var i = 0; i < cells.Length; i++)
        {
            start.Lives[i] = populations[i].DistributionAt(fitted);
        }

        var rich = GeneralFit.Of(byCell, model.Data, run.Cancellation, start);
        var freedom = rich.Likelihood.Size - simple.Likelihood.Size;
        var gain = Math.Max(rich.Value - simple.Value, 0);
        if (!simple.HasConverged || !rich.HasConverged || !double.IsFinite(gain))
        {
            return null;
        }

        if (model.Traits[0].Failures > Math.Min(MostRowsToReplay, AutoRule.ManyFailuresPerParameter * cells.Length))
        {
            return new(2 * gain, freedom, ChiSquareTail(2 * gain, freedom));
        }

        var likelihood = rich.Likelihood.Fork();
        var optimizer = new LaneOptimizer(likelihood);
        Vec Richer(Replayer replayer)
        {
            likelihood.Load(replayer.Samples);
            likelihood.Locate(start, optimizer.Point);
            likelihood.LeavePlateaus(optimizer.Point);
            optimizer.Start();
            return optimizer.Climb(10 * Replayer.Tolerance);
        }

        return Replay(simple, design, stream, gain, MostReplays, Richer, 2 * gain, freedom);
    }

    private ModelCheck? Replay(
        GeneralFit simple,
        TestDesign design,
        RandomStream stream,
        double gain,
        int most,
        Func<Replayer, Vec> richer,
        double statistic,
        int freedom)
    {
        if (!model.CanReplay(structure, model.Estimate))
        {
            return null;
        }

        var replayer = new Replayer(simple.Likelihood, [design]);
        replayer.Aim(simple.DrawAt(simple.Point));
        var beyond = 0;
        var usable = 0;
        for (var batch = 0; batch < most / Lanes; batch++)
        {
            run.Progress?.Invoke(0);
            replayer.Simulate(stream.Fork(batch));
            var simpler = replayer.Fit();
            var gains = IsNaN(simpler).All ? double.NaN : Max(richer(replayer) - simpler, 0);
            for (var lane = 0; lane < Lanes; lane++)
            {
                usable += double.IsNaN(gains[lane]) ? 0 : 1;
                beyond += gains[lane] >= gain - 1e-3 ? 1 : 0;
                if (beyond == EnoughBeyond)
                {
                    return new(statistic, freedom, (double)beyond / usable) { Resamples = usable };
                }
            }
        }

        return usable < EnoughBeyond
            ? null
            : new(statistic, freedom, (beyond + 1.0) / (usable + 1)) { Resamples = usable };
    }
}
