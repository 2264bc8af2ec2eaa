using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;
using MathNet.Numerics.Distributions;

namespace Lifebound.Inference.Tests.Methods;

/// <summary>
/// Studies and the audit run the calibrated test at the truth, whereas a caller gets the limits that a search finds.
/// A measured coverage says something about callers' limits only if the two agree.
/// </summary>
public class DeliveredLimitsTests
{
    private const int Designs = 200;

    /// <summary>The search ends within a limit's Monte Carlo error, so the two may differ this many of those.</summary>
    private const double Errors = 3;

    private static IEnumerable<(string Title, IntervalRequest Request, AuditDesign Design)> Requests(int seed) =>
        from number in Enumerable.Range(0, Designs)
        let design = AuditDesign.Draw(seed, number)
        let request = design.Request(0, Method.CalibratedLikelihood)
        where Analysis.Check(request).Count == 0
        select ($"{number}: {design.Title}", request, design);

    [Fact]
    public void The_truth_is_scored_as_the_delivered_limits_place_it()
    {
        var compared = 0;
        var differing = new List<string>();
        foreach (var (title, request, design) in Requests(seed: 21))
        {
            var row = request is LifetimeRequest life
                ? Analysis.Run(life, Cases.OneThread).Intervals[0]
                : Analysis.Run((StressStrengthRequest)request, Cases.OneThread).Intervals[0];
            var score = Analysis.Score(request, design.Scenario.Truth, Cases.OneThread)[0];
            var delivered = (row.Lower ?? row.Upper) is null && score.Placement == Placement.NoInterval
                ? Placement.NoInterval
                : score.Truth < row.Lower ? Placement.Below
                : score.Truth > row.Upper ? Placement.Above
                : Placement.Within;
            bool IsNear(double? limit, double? error) => Math.Abs(score.Truth - limit ?? double.NaN) <= Errors * error;
            compared += score.Placement == Placement.NoInterval ? 0 : 1;
            if (score.Placement != delivered
                && !IsNear(row.Lower, row.MonteCarloError?.Lower)
                && !IsNear(row.Upper, row.MonteCarloError?.Upper))
            {
                differing.Add($"{title}: {score}, but the limits are {row.Lower} and {row.Upper}");
            }
        }

        Assert.InRange(compared, Designs / 2, Designs);
        Assert.True(differing.Count == 0, string.Join('\n', differing));
    }

    /// <summary>
    /// The truth seldom lies near a limit, so this tries values on both sides of each. It leaves out mixtures and
    /// samples of under five failures, in which the values that the test keeps need not form one interval. Nor need
    /// they where a mean runs towards infinity, so one in a hundred may differ. A prediction has no profile in the
    /// model itself to place the values by.
    /// </summary>
    [Fact]
    public void The_test_keeps_values_just_inside_a_limit_and_rejects_those_just_outside()
    {
        var probes = Requests(seed: 22).SelectMany(each => Probe(each.Request), (each, probe) => (each.Title, probe))
            .ToList();

        var differing = probes.FindAll(each => each.probe.Found != each.probe.Expected);
        Assert.InRange(probes.Count, Designs, 4 * Designs);
        Assert.True(differing.Count <= probes.Count / 100, string.Join('\n', differing));
    }

    private static IEnumerable<(double Value, int Expected, int? Found)> Probe(IntervalRequest request)
    {
        var model = Binding.Fit(request);
        var estimand = model.Estimands[0];
        if (estimand is Prediction || model.Structure.Source.Extension == Extension.Mixture || model.Traits.Events < 5)
        {
            yield break;
        }

        using var engine = new IntervalEngine(new(model, Cases.OneThread, null));
        engine.Reset(new(request.Options.Seed));
        var (level, side) = (request.Options.Levels[0], request.Options.Side);
        var miss = side == Side.TwoSided ? (1 - level) / 2 : 1 - level;
        var margin = Errors * Math.Sqrt(miss * (1 - miss) / request.Options.Resamples)
            / Normal.PDF(0, 1, Normal.InvCDF(0, 1, miss));
        var rows = new RowLimits[1];
        engine.Compute(estimand, Method.CalibratedLikelihood, rows);
        foreach (var (limit, way) in new[] { (rows[0].Lower.Value, -1), (rows[0].Upper.Value, 1) })
        {
            if (!estimand.Range.Contains(limit) || model.Hold(estimand).At(limit) is not { } held)
            {
                continue;
            }

            foreach (var outward in new[] { -1, 1 })
            {
                var value = model.Hold(estimand).Extreme(held.Score + (way * outward * margin));
                if (estimand.Range.Contains(value))
                {
                    engine.Compute(estimand, Method.CalibratedLikelihood, rows, value, needsLimits: false);
                    yield return (value, outward > 0 ? way : 0, rows[0].Miss);
                }
            }
        }
    }
}
