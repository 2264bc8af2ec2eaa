using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.Simulation;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Fitting;

public class FitterTests
{
    public static TheoryData<string, int> Members =>
        [.. PreciseMember.All.Select((member, index) => (member.Model.Family, index))];

    public static TheoryData<string> Families => [.. FamilyCatalog.All.Select(family => family.Name)];

    /// <summary>Those with members as near to a point mass as one likes.</summary>
    public static TheoryData<string> FamiliesThatCanCollapse =>
        [
            .. FamilyCatalog.All.Where(family => family is { ShapeParameter: not null, IsRegular: true })
                .Select(family => family.Name),
        ];

    [Theory]
    [MemberData(nameof(Members))]
    public void No_plain_search_beats_the_fit(string family, int index)
    {
        var truth = PreciseMember.All[index].Model;
        var member = FamilyCatalog.DistributionOf(truth);
        var (random, data, faults) = (new RandomStream(index), new LifeData(), new List<string>());
        var cases =
            from plan in Plans(member)
            from known in member.Family.Parameters.Where(parameter => parameter.Role != ParameterRole.Constant)
                .Select(p => p.Name)
                .Append("")
            from estimator in new[] { Estimator.MaximumLikelihood, Estimator.MaximumSpacing }
            select (plan, known, estimator);
        foreach (var (plan, known, estimator) in cases)
        {
            plan.Value.At(member).Run(ref random, data);
            var model = Bind(truth, known);
            var fitter = new Fitter([model], commonShape: false, estimator);
            var what = $"{family}, {plan.Key}, known '{known}', {estimator}";
            var anchor = member.Family.Axis.Forward(member.Quantile(0.5)).First;
            double Objective(double t, double level) =>
                PlainLikelihood.Of(
                    model.DistributionAt(Shape.FromLog(model.FixedLogShape ?? t), level, anchor),
                    data,
                    estimator);
            var plain = PlainLikelihood.Climb(Objective, member.Shape.Log.First, member.Standardize(anchor).First);

            if (!fitter.Fit([data]))
            {
                // A refusal is right only where the objective is as high at an extreme shape.
                var range = fitter.Groups[0].Range;
                var atEnds = fitter.Groups[0].At(Vec.Select(Vec.Indices < 1, range.Lower, range.Upper));
                if (!(Math.Max(atEnds[0], atEnds[1]) > plain - 1e-6))
                {
                    faults.Add(
                        $"{what}: no fit, but a plain search finds {plain} against {atEnds[0]} and {atEnds[1]} "
                            + $"at the ends");
                }
            }
            else if (PlainLikelihood.Of(fitter.Fits[0].DistributionOf(model), data, estimator) is var atFit
                && !(Math.Abs(atFit - fitter.Objective) < 1e-6 && plain < atFit + 1e-7))
            {
                faults.Add($"{what}: reports {fitter.Objective}, has {atFit}, and a plain search finds {plain}");
            }
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_change_of_unit_rescales_the_fit(string family)
    {
        var truth = PreciseMember.Typical(family);
        var member = FamilyCatalog.DistributionOf(truth);
        var random = new RandomStream(3);
        var data = new LifeData();
        var model = Bind(truth);
        var fitter = new Fitter([model], commonShape: false, Estimator.MaximumLikelihood);
        var hasScale = member.Family.Support != Support.Unit && family != "chen";
        foreach (var plan in Plans(member).Values)
        {
            plan.At(member).Run(ref random, data);
            var isFitted = fitter.Fit([data]);
            var first = fitter.Fits[0];
            Assert.True(isFitted);
            foreach (var unit in hasScale ? [1e-100, 1e-9, 1e12, 1e100] : new[] { 1.0 })
            {
                var scaled = LifeData.From(
                    new Sample(
                        new SampleGroup
                        {
                            Failures = [.. data.Failures.Select(x => x * unit).Reverse()],
                            Suspensions =
                            [
                                .. data.Suspensions.Select(row => new Suspension(row.At * unit, (int)row.Count)),
                            ],
                            Intervals =
                            [
                                .. data.Intervals.Select(row => new FailureInterval(
                                    row.From * unit,
                                    row.To * unit,
                                    (int)row.Count)),
                            ],
                        }));
                Assert.True(fitter.Fit([scaled]), $"unit {unit}");
                Oracle.Near(
                    first.Objective,
                    fitter.Objective + data.Failures.Count * Math.Log(unit),
                    0,
                    1e-7,
                    $"unit {unit}");
                Oracle.Near(
                    first.DistributionOf(model).Quantile(0.1).First,
                    fitter.Fits[0].DistributionOf(model).Quantile(0.1).First / unit,
                    1e-5,
                    0,
                    $"unit {unit}");
                Oracle.Near(first.ShapeSd, fitter.Fits[0].ShapeSd, 1e-3, 0, $"standard error in unit {unit}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_warm_start_finds_the_same_fit_and_allocates_nothing(string family)
    {
        var truth = PreciseMember.Typical(family);
        var member = FamilyCatalog.DistributionOf(truth);
        foreach (var (name, plan) in Plans(member))
        {
            var simulator = plan.At(member);
            var data = new LifeData();
            Fitter warm = new([Bind(truth)], false, Estimator.MaximumLikelihood),
                cold = new([Bind(truth)], false, Estimator.MaximumLikelihood);
            for (var pass = 0; pass < 2; pass++)
            {
                var random = new RandomStream(5);
                var allocated = 0L;
                var near = default(Fit);
                for (var i = 0; i < 20; i++)
                {
                    var before = GC.GetAllocatedBytesForCurrentThread();
                    simulator.Run(ref random, data);
                    var isFitted = warm.Fit([data], [near]);
                    allocated += GC.GetAllocatedBytesForCurrentThread() - before;
                    Assert.Equal(cold.Fit([data]), isFitted);
                    Oracle.Near(cold.Objective, warm.Objective, 0, 1e-8, name);
                    near = warm.Fits[0];
                }
                Assert.True(pass == 0 || allocated == 0, $"{name}: {allocated} bytes");
            }
        }
    }

    [Theory]
    [MemberData(nameof(FamiliesThatCanCollapse))]
    public void An_unbounded_likelihood_has_no_fit(string family)
    {
        var fitter = new Fitter([Bind(PreciseMember.Typical(family))], false, Estimator.MaximumLikelihood);
        SampleGroup[] samples =
        [
            new() { Failures = [0.5, 0.5, 0.5] },
            new() { Failures = [0.5], Suspensions = [new(0.2, 3)] },
            new() { Intervals = [new(0.3, 0.6, 5)] },
            new() { Intervals = [new(null, 0.7, 4)], Suspensions = [new(0.4, 3)] },
        ];
        Assert.All(samples, sample => Assert.False(fitter.Fit([LifeData.From(new Sample(sample))])));
    }

    private static BoundModel Bind(Distribution truth, string known = "") =>
        new(
            new Model(truth.Family)
            {
                Baseline = truth.Baseline,
                Fixed = truth.Parameters.Where(pair =>
                        pair.Key == known || (pair.Key == "mu" && truth.Family == "unit-gamma-gompertz"))
                    .ToDictionary(),
            });

    private static Dictionary<string, TestDesign> Plans(LifeDistribution member)
    {
        double Q(double p) => member.Quantile(p).First;
        var inspected = new SampleGroup
        {
            Intervals = [new(null, Q(0.2), 8), new(Q(0.2), Q(0.5), 12), new(Q(0.5), Q(0.8), 12)],
            Suspensions = [new(Q(0.8), 8)],
        };
        return new()
        {
            ["complete"] = TestDesign.Of(new Design(new CompletePlan(12))),
            ["type-i"] = TestDesign.Of(new Design(new TypeIPlan(30, Q(0.5)))),
            ["type-ii"] = TestDesign.Of(new Design(new TypeIIPlan(300, 8))),
            ["hybrid groups"] = TestDesign.Of(
                new Design(new ProgressiveHybridPlan([2, 0, 1, 0, 0, 3], 3, Q(0.5)), Groups: 2)),
            ["random"] = TestDesign.Of(new Design(new RandomPlan(16, 0.3))),
            ["inspections"] = Designs.Of(new Sample(inspected)),
            ["mixed"] = Designs.Of(new Sample(inspected with { Failures = [Q(0.1), Q(0.3), Q(0.4), Q(0.6), Q(0.7)] })),
        };
    }
}
