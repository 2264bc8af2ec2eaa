using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;

namespace Lifebound.Inference.Tests.Checks;

/// <summary>What only a caller of the library can get wrong; the service's tests cover the rest.</summary>
public sealed class RequestChecksTests
{
    [Fact]
    public void Values_that_JSON_cannot_carry_are_refused_once_each()
    {
        var sample = new Sample(
            new SampleGroup
            {
                Failures = [1, double.NaN, double.NegativeInfinity],
                Suspensions = [new(double.PositiveInfinity)],
                Intervals = [new(1, double.PositiveInfinity)],
            });
        var request = new LifetimeRequest(
            new Model("weibull") { Fixed = new Dictionary<string, double> { ["shape"] = double.NaN } },
            sample)
        {
            Options = new()
            {
                Levels = [double.NaN],
                Methods = [(Method)99],
                Quantities = [Quantity.Hazard(double.NaN), Quantity.RemainingLife(double.NaN)],
            },
        };

        Assert.Equal(
            [
                "/fixed/shape",
                "/sample/failures/1",
                "/sample/failures/2",
                "/sample/suspensions/0/time",
                "/sample/intervals/0/to",
                "/quantities/0/time",
                "/quantities/1/age",
                "/methods/0",
                "/levels/0",
            ],
            RequestChecks.Check(request).Select(fault => fault.Path));
    }

    [Fact]
    public void A_progressive_hybrid_sample_is_accepted_just_when_its_plan_could_have_ended_there()
    {
        // With 6 planned failures at times 1 to 6, the test ends at max(c, min(6, T)) and sees every failure up to
        // then.
        for (var least = 0; least <= 6; least++)
        {
            for (var endTime = 0.5; endTime < 8; endTime += 0.5)
            {
                var plan = new ProgressiveHybridPlan([1, 0, 0, 2, 0, 1], least, endTime);
                var mostSeen = (int)Math.Max(least, Math.Min(6, endTime));
                for (var seen = 0; seen <= 7; seen++)
                {
                    var group = new SampleGroup
                    {
                        Failures = [.. Enumerable.Range(1, seen).Reverse().Select(time => (double)time)],
                        Censoring = plan,
                    };

                    var faults = RequestChecks.Check(new LifetimeRequest(new Model("gompertz"), new Sample(group)));

                    Assert.True(
                        faults.Count == 0 == (seen >= least && seen <= mostSeen),
                        $"c = {least}, T = {endTime}, {seen} failures");
                }
            }
        }
    }
}
