using System.Text.Json;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Comparisons;
using Lifebound.Inference.Families;
using Lifebound.Inference.GoodnessOfFit;
using Lifebound.Inference.Plans;

namespace Lifebound.Inference.Tests;

/// <summary>
/// Every analysis either refuses a wild request or answers it soundly. The serializer throws on a NaN or an infinity.
/// </summary>
public class ExtremeInputTests
{
    private const int Trials = 150;
    private readonly Random random = new(1);

    [Fact]
    public void Fits() =>
        Try(() =>
        {
            var scale = Pick(1, 0.1, 1e-300, 1e9, 1e300, -1);
            var spread = Pick(1, 1, 1e-12, 0.01, 10);
            var isRounded = random.Next(4) == 0;
            double Time() =>
                scale * Math.Exp(spread * (isRounded ? random.Next(-2, 2) : (random.NextDouble() * 3) - 2));
            FailureInterval EndingAt(double end) => new(Pick<double?>(null, end - Math.Abs(end) / 2), end, Pick(1, 9));
            SampleGroup Group() =>
                random.Next(3) == 0
                    ? new()
                    {
                        Failures = [.. Some(Time).Append(Time())],
                        Censoring = new TypeIIPlan(Pick(9, 2_000_000)),
                    }
                    : new()
                    {
                        Failures = Some(Time),
                        Suspensions = Some(() => new Suspension(Time(), Pick(1, 3, 100_000_000))),
                        Intervals = random.Next(3) > 0 ? [] : Some(Time).ConvertAll(EndingAt),
                    };
            var request = new FitsRequest(new([.. Enumerable.Range(0, Pick(1, 1, 2)).Select(_ => Group())]))
            {
                Candidates =
                [
                    .. Enumerable
                        .Range(0, 3)
                        .Select(_ =>
                            Model(parameter => parameter.Role == ParameterRole.Constant || random.Next(4) == 0)),
                ],
                Resamples = 20,
            };
            if (FitRanking.Check(request).Count > 0)
            {
                return null;
            }

            var result = FitRanking.Run(request, new() { Threads = 1 });
            foreach (var fit in result.Fits)
            {
                FitTest?[] tests =
                [
                    fit.Tests.KolmogorovSmirnov,
                    fit.Tests.AndersonDarling,
                    fit.Tests.Moran,
                    fit.Tests.Gini,
                ];
                Assert.All(tests, test =>
                    Assert.False(test?.PValue is <= 0 or > 1 || test?.Statistic < -1e-6, $"{fit.Family} {test}"));
                Assert.True(
                    tests.All(test => test is { PValue: not null, Statistic: not null })
                        || fit.Warnings.Concat(result.Warnings)
                            .Any(warning => warning.Code is "test-omitted" or "no-p-values" or "failed-resamples"),
                    $"{fit.Family} lacks a test and does not say why: {fit.Tests}");
            }
            return result;
        });

    [Fact]
    public void Intervals()
    {
        var wild = new Models.WildRequests(1);
        var answered = Enumerable.Range(0, Trials).Select(_ => wild.Next())
            .Where(request => Analysis.Check(request).Count == 0)
            .Select(request => (Request: request, Result: Analysis.Run(request, new() { Threads = 1 })))
            .ToList();

        var withLimits = answered.Count(each => each.Result.Intervals is [var row] && (row.Lower ?? row.Upper) != null);
        Assert.InRange(answered.Count, Trials / 2, Trials);
        Assert.InRange(withLimits, 0.8 * answered.Count, answered.Count);
        Assert.All(answered, each => Assert.True(
            WhatIsWrong(each.Request, each.Result) is null,
            $"{WhatIsWrong(each.Request, each.Result)}: {JsonSerializer.Serialize(each.Result)}"));
    }

    [Fact]
    public void Plans() =>
        Try(() =>
        {
            var target = Pick(0.9, 0.5, 1e-300, 1 - 1e-12, 0.999);
            var request = new PlanRequest(
                Model(parameter => parameter.Role != ParameterRole.Rate),
                Positive(),
                target,
                target + (1 - target) * Pick(0.5, 0.01, 0.999))
            {
                Significance = Pick(0.05, 0.5, 1e-300),
                Units = Pick<int?>(null, 1, int.MaxValue),
            };
            request =
                random.Next(2) == 0
                    ? request with
                    {
                        Power = Pick(0.9, 1e-9, 1 - 1e-15),
                    }
                    : request with
                    {
                        Failures = Pick(1, 20, 10_000_000),
                    };
            if (Demonstration.Check(request).Count > 0)
            {
                return null;
            }

            var plan = Demonstration.Plan(request);
            Assert.InRange(plan.Power, Math.Max(request.Power ?? 0, 0.999 * request.Significance), 1);
            Assert.All(plan.PowerCurve.Zip(plan.PowerCurve.Skip(1)), pair =>
                Assert.True(pair.Second.Power >= pair.First.Power - 1e-3, $"{request} {pair}"));
            return plan;
        });

    [Fact]
    public void Comparisons() =>
        Try(() =>
        {
            static Distribution Known(Model model) => new(model.Family, model.Fixed);
            Distribution Law() => Known(Model(_ => true));
            KnownSystem System(int count) =>
                new(random.Next(count) + 1, [.. Enumerable.Range(0, count).Select(_ => Law())]);
            var request = new ComparisonRequest(Law(), [System(Pick(1, 3)), System(Pick(1, 2))]);
            if (SystemComparison.Check(request).Count > 0)
            {
                return null;
            }

            var result = SystemComparison.Run(request, new() { Threads = 1 });
            Assert.All(result.Systems, system => Assert.InRange(system.Reliability, 0, 1));
            return result;
        });

    /// <summary>Whatever is missing or odd about a row must be explained by a warning.</summary>
    private static string? WhatIsWrong(LifetimeRequest request, LifetimeResult result)
    {
        var (row, options) = (result.Intervals[0], request.Options);
        bool Warns(params string[] codes) => result.Warnings.Any(warning => codes.Contains(warning.Code));
        var lacksALimit = (options.Side != Side.Upper && row.Lower is null)
            || (options.Side != Side.Lower && row.Upper is null);
        var isProbability = row.Quantity is { Kind: QuantityKind.Reliability or QuantityKind.ModeShare, Versus: null };
        var slack = row.Quantity.Kind == QuantityKind.FailureCount ? 1 : 0;
        var strays = row.Lower < row.Upper && (row.Estimate < row.Lower - slack || row.Estimate > row.Upper + slack);
        return row switch
        {
            _ when row.Lower > row.Upper => "the limits cross",
            _ when row.Estimate is null && row.Reason is null => "no estimate, and no reason",
            _ when lacksALimit && !Warns("no-interval", "infinite-limit", "not-identified", "limit-out-of-range") =>
                "a limit is missing in silence",
            _ when isProbability && (row.Estimate is < 0 or > 1) => "a probability is out of range",
            _ when isProbability && (row.Lower is < 0 || row.Upper is > 1) && !Warns("limit-out-of-range") =>
                "a limit is out of range in silence",
            _ when strays && !Warns("estimate-outside-limits") => "the estimate is outside its limits in silence",
            _ when row.PValue is < 0 or > 1 => "a p-value is out of range",
            _ => null,
        };
    }

    private static void Try(Func<object?> answer)
    {
        var results = Enumerable.Range(0, Trials).Select(_ => answer()).OfType<object>();
        Assert.InRange(results.Count(result => JsonSerializer.Serialize(result).Length > 0), Trials / 5, Trials);
    }

    private Model Model(Func<Parameter, bool> isFixed)
    {
        var family = Pick([.. FamilyCatalog.All]);
        return new(family.Name)
        {
            Fixed = family.Parameters.Where(isFixed).ToDictionary(parameter => parameter.Name, _ => Positive()),
        };
    }

    private double Positive() =>
        random.Next(6) > 0 ? Math.Exp(4 * random.NextDouble() - 2) : Pick(1e-300, 1e-8, 0.01, 1e3, 1e8, 1e300);

    private List<T> Some<T>(Func<T> next) => [.. Enumerable.Range(0, Pick(0, 1, 2, 4, 8)).Select(_ => next())];

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
