using Lifebound.Domain.Censoring;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Tests.Fitting;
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
    public void A_plain_profile_has_dropped_by_half_the_chi_square_point_at_each_limit(string name)
    {
        var truth = PreciseMember.Typical(name);
        var family = FamilyCatalog.Bind(truth);
        foreach (var censoring in new[] { "complete", "suspensions", "intervals" })
        {
            var sample = Typical(name, censoring, 3);
            var data = LifeData.From(sample);
            var options = Ask(Method.LikelihoodRatio, Quantity.Quantile(0.1));
            var result = Analysis.Run(new LifetimeRequest(ModelOf(truth), sample) { Options = options });

            // The sum of the units' own log-probabilities, with the offset that puts the quantile at the limit.
            double Held(double limit, double logShape)
            {
                var shape = Shape.FromLog(family.ShapeParameter is null ? 0 : logShape);
                var offset =
                    family.Standard.Quantile(Math.Log(0.1), Math.Log(0.9), shape)
                    - family.Transform(family.Axis.Forward(limit), shape);
                var value = PlainLikelihood.Of(new(family, shape, offset), data, Estimator.MaximumLikelihood);
                return double.IsFinite(value) ? value : double.NegativeInfinity;
            }

            foreach (var limit in new[] { result.Intervals[0].Lower!.Value, result.Intervals[0].Upper!.Value })
            {
                var coarse = Generate.LinearRange(-25, 0.2, 10).MaxBy(logShape => Held(limit, logShape));
                var best = Generate
                    .LinearRange(coarse - 0.2, 0.002, coarse + 0.2)
                    .Max(logShape => Held(limit, logShape));
                Oracle.Near(Drop, result.Fit.LogLikelihood!.Value - best, 0, 5e-4, censoring);
            }
        }
    }

    /// <summary>Few failures among many units leave these shapes so vague that a held fit can have two peaks.</summary>
    [Theory]
    [InlineData("gompertz", 0.004)]
    [InlineData("generalized-logistic", 0.025)]
    [InlineData("unit-gompertz", 0.02)]
    public void The_general_profile_finds_the_limits_of_the_fast_one(string family, double share)
    {
        var truth = PreciseMember.Typical(family);
        var design = new Design(new TypeIPlan((int)(12 / share), QuantileOf(truth, share)));
        for (var seed = 0; seed < 12; seed++)
        {
            var request = new LifetimeRequest(new(family), Analysis.Simulate(truth, design, seed))
            {
                Options = Ask(Method.LikelihoodRatio, Quantity.Hazard(QuantileOf(truth, 0.1))),
            };
            var model = Binding.Fit(request, TestContext.Current.CancellationToken);
            foreach (var score in new[] { -1.5, -0.7, 0.7, 1.5 })
            {
                var limit = model.ProfileLimits(model.Estimands[0]).Extreme(score);
                var found = model.Hold(model.Estimands[0]).At(limit);
                Oracle.Near(score, found?.Score ?? double.NaN, 0, 0.02, $"seed {seed}");
            }
        }
    }

    [Fact]
    public void The_limits_of_a_normal_stress_strength_reliability_match_a_plain_optimizer()
    {
        double[] strength = [61, 48, 75, 66, 59, 80],
            stress = Bearings;
        var request = new StressStrengthRequest(
            new(new("normal"), Sample.Complete(strength)),
            new(new("normal"), Sample.Complete(stress)))
        {
            Options = new() { Methods = [Method.LikelihoodRatio] },
        };
        var result = Analysis.Run(request);

        static double LogLikelihood(double[] x, double mu, double sigma) =>
            x.Sum(value => MathNet.Numerics.Distributions.Normal.PDFLn(mu, sigma, value));
        double Profile(double reliability)
        {
            var score = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, reliability);
            double Cost(MathNet.Numerics.LinearAlgebra.Vector<double> p) =>
                -LogLikelihood(stress, p[0], Math.Exp(p[1]))
                - LogLikelihood(strength, p[0] + score * double.Hypot(Math.Exp(p[1]), Math.Exp(p[2])), Math.Exp(p[2]));
            return -Cost(
                FindMinimum.OfFunction(
                    Cost,
                    MathNet.Numerics.LinearAlgebra.CreateVector.Dense([40, 2.3, 2.3]),
                    1e-12,
                    20_000));
        }
        var target = result.Strength.LogLikelihood!.Value + result.Stress.LogLikelihood!.Value - Drop;
        var row = result.Intervals[0];
        Oracle.Near(Brent.FindRoot(r => Profile(r) - target, 0.3, row.Estimate!.Value), row.Lower!.Value, 0, 1e-5);
        Oracle.Near(Brent.FindRoot(r => Profile(r) - target, row.Estimate.Value, 0.99999), row.Upper!.Value, 0, 1e-5);
    }
}
