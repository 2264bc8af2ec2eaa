using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Plans;

/// <summary>
/// Works in the standardized value z at the mission time, which falls as the reliability rises. The product passes when
/// the estimate of z lies below the target's z by more than the upper point of <see cref="EstimateError"/>.
/// </summary>
internal sealed class Planner
{
    public const int MostFailures = 10_000_000;

    private const int CurvePoints = 41;
    private const double MostUnits = 1e15;

    private readonly PlanRequest request;
    private readonly Family family;
    private readonly Shape shape;
    private readonly double score;
    private readonly double target;
    private readonly double expected;

    public Planner(PlanRequest request)
    {
        var model = new BoundModel(request.Model);
        this.request = request;
        family = model.Family;
        shape = Shape.FromLog(model.FixedLogShape!.Value);
        score = family.Transform(family.Axis.Forward(request.Time), shape).First;
        target = Standardize(request.Target);
        expected = Standardize(request.Expected);
    }

    /// <summary>The n, not a whole number, with targetⁿ equal to the significance.</summary>
    private double UnitsAtMissionTime => Math.Log(request.Significance) / Math.Log(request.Target);

    public List<Fault> Check()
    {
        if (!(Math.Abs(score) < 1e12)
            || !double.IsFinite(target - expected)
            || !double.IsFinite(Power(request.Failures ?? MostFailures)))
        {
            return
            [
                new(
                    "/time",
                    $"At the time {request.Time} and the fixed values, {family.Name} is beyond double "
                        + $"precision. Check that they are in the same units."),
            ];
        }
        if (request.Power is { } power && Power(MostFailures) < power)
        {
            return
            [
                new(
                    "/expected",
                    $"To tell {request.Expected} from {request.Target} with power {power} takes over "
                        + $"{MostFailures} failures. Set them further apart."),
            ];
        }
        return UnitsAtMissionTime > MostUnits
                ? [new("/target", $"The target, {request.Target}, is too near 1 to be shown by any test. Lower it.")]
            : ZeroFailureTest() is null
                ?
                [
                    new(
                        "/units",
                        $"With so few or so many units ({request.Units}), the test time is beyond double "
                            + $"precision. Change units, or leave it out."),
                ]
            : [];
    }

    public PlanResult Plan()
    {
        var failures = request.Failures ?? FewestFailures(request.Power!.Value);
        var error = new EstimateError(family, shape, failures);
        var critical = target - error.UpperPoint(request.Significance);
        double first = error.UpperPoint(request.Significance / 10);
        double last = error.UpperPoint(0.999);
        var curve = Enumerable
            .Range(0, CurvePoints)
            .Select(i => first + (last - first) * i / (CurvePoints - 1))
            .Select(v => new PowerPoint(Reliability(critical + v), error.Above(v)))
            .Concat([new(request.Target, request.Significance), new(request.Expected, Power(failures))])
            .Where(point => point.Reliability is > 0 and < 1)
            .OrderBy(point => point.Reliability)
            .DistinctBy(point => point.Reliability);

        var allowsCensoring = family.Standard.ExposureSign > 0;
        var warnings = new WarningLog();
        if (!allowsCensoring)
        {
            warnings.Add(
                WarningCodes.CompleteTest,
                $"For {family.Name} the plan is exact only if {failures} units are tested and all run to "
                    + $"failure. To size a censored test, run a study with exceeds.");
        }
        if (Reliability(critical) == 1)
        {
            warnings.Add(
                WarningCodes.LowPrecision,
                $"The critical value is so near 1 that it shows as 1. Plan more failures, or a larger significance.");
        }
        if (request.Model.Priors.Count > 0)
        {
            warnings.Add(WarningCodes.PriorsUnused, $"The plan is a significance test, so the priors have no effect.");
        }
        return new(
            failures,
            Reliability(critical),
            Power(failures),
            allowsCensoring,
            [.. curve],
            ZeroFailureTest()!,
            ZeroFailureOptions(),
            warnings.All);
    }

    private double Standardize(double reliability) =>
        family.Standard.Quantile(Log1P(-reliability), Log(reliability), shape).First;

    private double Reliability(double z) => Math.Exp(family.Standard.LogSurvival(z, shape).First);

    private double Power(int failures)
    {
        var error = new EstimateError(family, shape, failures);
        return error.Above(error.UpperPoint(request.Significance) - (target - expected));
    }

    /// <summary>The test is the most powerful one at each size, so its power rises with the failures.</summary>
    private int FewestFailures(double power)
    {
        var tooFew = 0;
        var enough = MostFailures;
        while (enough - tooFew > 1)
        {
            var middle = (tooFew + enough) / 2;
            (tooFew, enough) = Power(middle) >= power ? (tooFew, middle) : (middle, enough);
        }
        return enough;
    }

    private ZeroFailureTest? ZeroFailureTest()
    {
        // Rounding must not add a unit where targetⁿ is the significance exactly.
        var units = (long)Math.Ceiling(UnitsAtMissionTime * (1 - 1e-14));
        return request.Units is { } given
            ? ZeroFailureTest(given)
            : new(units, request.Time, Math.Pow(request.Expected, units));
    }

    /// <summary>
    /// Runs until a product at the target would have lost a unit with probability one minus the significance.
    /// </summary>
    private ZeroFailureTest? ZeroFailureTest(long units)
    {
        var logSurvival = Math.Log(request.Significance) / units;
        var z = family.Standard.Quantile(Log1MExp(-logSurvival), logSurvival, shape);
        var time = new LifeDistribution(family, shape, target - score).At(z).First;
        var power = Math.Exp(units * family.Standard.LogSurvival(z + (expected - target), shape).First);
        return family.Support.Contains(time) ? new(units, time, power) : null;
    }

    /// <summary>1, 2, 5, 10, … units, up to five times as many as need only the mission time.</summary>
    private List<ZeroFailureTest> ZeroFailureOptions() =>
        [
            .. Enumerable
                .Range(0, 16)
                .SelectMany(decade => (long[])[1, 2, 5], (decade, digit) => digit * (long)Math.Pow(10, decade))
                .TakeWhile(units => units <= 5 * Math.Max(UnitsAtMissionTime, 1))
                .Select(ZeroFailureTest)
                .OfType<ZeroFailureTest>(),
        ];
}
