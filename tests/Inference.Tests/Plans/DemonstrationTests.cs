using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.Plans;
using Lifebound.Inference.Simulation;
using Lifebound.Inference.Tests.Oracles;
using MathNet.Numerics.Distributions;

namespace Lifebound.Inference.Tests.Plans;

public class DemonstrationTests
{
    private static readonly PlanRequest Weibull = new(
        new("weibull") { Fixed = new Dictionary<string, double> { ["shape"] = 2 } },
        Time: 1000,
        Target: 0.9,
        Expected: 0.97)
    {
        Power = 0.8,
    };

    public static TheoryData<string> Families =>
        [.. FamilyCatalog.All.Select(family => family.Name).Except(["log-logistic"])];

    [Fact]
    public void A_direct_family_follows_the_chi_square_formulas()
    {
        static double Point(int m) => ChiSquared.InvCDF(2 * m, 0.95);
        static double Power(int m, double reliability) =>
            1 - ChiSquared.CDF(2 * m, Point(m) * Math.Log(reliability) / Math.Log(0.9));

        var plan = Demonstration.Plan(Weibull);
        Assert.Equal(Enumerable.Range(1, 100).First(m => Power(m, 0.97) >= 0.8), plan.Failures);
        Oracle.Near(Math.Exp(2 * plan.Failures * Math.Log(0.9) / Point(plan.Failures)), plan.CriticalValue, 1e-9);
        Oracle.Near(Power(plan.Failures, 0.97), plan.Power, 1e-9);
        Assert.All(plan.PowerCurve, point => Oracle.Near(Power(plan.Failures, point.Reliability), point.Power, 1e-7));
        Assert.Equal(plan.Power, Demonstration.Plan(Weibull with { Power = null, Failures = plan.Failures }).Power);
    }

    [Fact]
    public void The_zero_failure_test_trades_units_against_time()
    {
        // The success run for 90% reliability at 95% confidence.
        Assert.Equal(new(29, 1000, Math.Pow(0.97, 29)), Demonstration.Plan(Weibull).ZeroFailureTest);
        var plan = Demonstration.Plan(Weibull with { Units = 7 });
        Assert.Equal(
            [7, 1, 2, 5, 10, 20, 50, 100],
            plan.ZeroFailureOptions.Prepend(plan.ZeroFailureTest).Select(test => test.Units));
        Assert.All(plan.ZeroFailureOptions.Append(plan.ZeroFailureTest), test =>
        {
            Oracle.Near(1000 * Math.Sqrt(Math.Log(0.05) / (test.Units * Math.Log(0.9))), test.Time, 1e-12);
            Oracle.Near(Math.Pow(0.05, Math.Log(0.97) / Math.Log(0.9)), test.Power, 1e-12);
        });
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Simulated_tests_pass_as_often_as_the_plan_says(string family)
    {
        const int Runs = 10_000;
        var truth = PreciseMember.Typical(family);
        var member = FamilyCatalog.DistributionOf(truth);
        var model = new Model(family)
        {
            Fixed = truth.Parameters.Where(pair => pair.Key != member.Family.RateParameter.Name).ToDictionary(),
        };
        var time = member.Quantile(0.2).First;
        var bound = new BoundModel(model);
        var fitter = new Fitter([bound], false, Estimator.MaximumLikelihood);
        var data = new LifeData();
        var random = new RandomStream(1);

        // The true reliability is 0.8: just the target of one plan, and what the other expects.
        foreach (var (target, expected) in new[] { (0.8, 0.9), (0.62, 0.8) })
        {
            var plan = Demonstration.Plan(
                new(model, time, target, expected)
                {
                    Failures = 6,
                    Significance = 0.1,
                    Units = 4,
                });
            var design = new Design(
                plan.AllowsCensoring ? new ProgressivePlan([3, 0, 0, 1, 0, 9]) : new CompletePlan(6));
            var simulator = TestDesign.Of(design).At(member);
            var passed = Enumerable
                .Range(0, Runs)
                .Count(_ =>
                {
                    simulator.Run(ref random, data);
                    return fitter.Fit([data])
                        && Math.Exp(fitter.Fits[0].DistributionOf(bound).LogSurvival(time).First) > plan.CriticalValue;
                });
            var share = target == 0.8 ? 0.1 : plan.Power;
            Oracle.Near(share, (double)passed / Runs, 0, 4 * Math.Sqrt(share * (1 - share) / Runs));
            Oracle.Near(
                target == 0.8 ? 0.1 : plan.ZeroFailureTest.Power,
                Math.Exp(4 * member.LogSurvival(plan.ZeroFailureTest.Time).First),
                1e-8);
        }
    }

    [Fact]
    public void A_plan_that_cannot_be_made_is_refused_at_its_cause()
    {
        static string Path(PlanRequest request) => Demonstration.Check(request).Single().Path;

        Assert.Equal("/family", Path(Weibull with { Model = new("log-logistic") }));
        Assert.Equal("/fixed", Path(Weibull with { Model = new("weibull") }));
        Assert.Equal(
            "/fixed/rate",
            Path(
                Weibull with
                {
                    Model = new("exponential") { Fixed = new Dictionary<string, double> { ["rate"] = 1 } },
                }));
        Assert.Equal("/time", Path(Weibull with { Time = 0 }));
        Assert.Equal("/target", Path(Weibull with { Target = 90 }));
        Assert.Equal("/expected", Path(Weibull with { Expected = 0.9 }));
        Assert.Equal("/expected", Path(Weibull with { Expected = 0.900001 }));
        Assert.Equal("/significance", Path(Weibull with { Significance = 0.95 }));
        Assert.Equal("/power", Path(Weibull with { Power = null }));
        Assert.Equal("/failures", Path(Weibull with { Failures = 3 }));
        Assert.Equal("/units", Path(Weibull with { Units = 0 }));
    }
}
