using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Intervals;
using Lifebound.Inference.Laws;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

public class LikelihoodRatioTests
{
    private const double Drop = 1.920729410347062;

    [Theory]
    [MemberData(nameof(Families), MemberType = typeof(Cases))]
    public void A_plain_profile_has_dropped_by_half_the_chi_square_point_at_each_limit(string family)
    {
        var law = PreciseMember.Typical(family);
        foreach (var censoring in new[] { "complete", "suspensions", "intervals" })
        {
            var request = new LifetimeRequest(ModelOf(law), Typical(family, censoring, 3)) { Options = Ask(Method.LikelihoodRatio, Quantity.Quantile(0.1)) };
            var (row, problem) = (Analysis.Run(request).Intervals[0], Problems.Fitted(request));
            var (sample, bound) = (problem.Likelihood.Samples[0], problem.Models[0].Family);
            foreach (var limit in new[] { row.Lower!.Value, row.Upper!.Value })
            {
                // The offset that puts the quantile at the limit, on a fine grid of shapes.
                var best = double.NegativeInfinity;
                for (var t = -25.0; t < 12; t += 0.016)
                {
                    var shape = Shape.FromLog(problem.Models[0].ShapeIsFree ? problem.Likelihood.Groups[0].Range.Start + t + 0.002 * Vec.Indices : 0);
                    sample.SetShapes(shape);
                    var offset = bound.Law.Quantile(Math.Log(0.1), Math.Log(0.9), shape) - bound.Score(bound.Axis.Forward(limit), shape);
                    var values = sample.At(offset + sample.AnchorScore, out _, out _);
                    best = Enumerable.Range(0, Vec.Lanes).Select(lane => values[lane]).Append(best).Max();
                }
                Oracle.Near(Drop, problem.Likelihood.Objective - best, 0, 5e-4, censoring);
            }
        }
    }

    [Fact]
    public void The_limits_of_a_normal_stress_strength_reliability_match_a_plain_optimizer()
    {
        double[] strength = [61, 48, 75, 66, 59, 80], stress = Bearings;
        var request = new StressStrengthRequest(new(new("normal"), Sample.Complete(strength)), new(new("normal"), Sample.Complete(stress)))
        {
            Options = new() { Methods = [Method.LikelihoodRatio] },
        };
        var result = Analysis.Run(request);

        static double LogLikelihood(double[] x, double mu, double sigma) => x.Sum(value => MathNet.Numerics.Distributions.Normal.PDFLn(mu, sigma, value));
        double Profile(double reliability)
        {
            var score = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, reliability);
            double Cost(MathNet.Numerics.LinearAlgebra.Vector<double> p) =>
                -LogLikelihood(stress, p[0], Math.Exp(p[1])) - LogLikelihood(strength, p[0] + score * double.Hypot(Math.Exp(p[1]), Math.Exp(p[2])), Math.Exp(p[2]));
            return -Cost(FindMinimum.OfFunction(Cost, MathNet.Numerics.LinearAlgebra.CreateVector.Dense([40, 2.3, 2.3]), 1e-12, 20_000));
        }
        var target = result.Strength.LogLikelihood!.Value + result.Stress.LogLikelihood!.Value - Drop;
        var row = result.Intervals[0];
        Oracle.Near(Brent.FindRoot(r => Profile(r) - target, 0.3, row.Estimate!.Value), row.Lower!.Value, 0, 1e-5);
        Oracle.Near(Brent.FindRoot(r => Profile(r) - target, row.Estimate.Value, 0.99999), row.Upper!.Value, 0, 1e-5);
    }
}
