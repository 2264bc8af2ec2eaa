using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Plans;

/// <summary>Sizes a test which shows that a reliability exceeds a target, for a model whose shape is known.</summary>
public static class Demonstration
{
    /// <summary>Every reason why <see cref="Run"/> would refuse the request.</summary>
    public static IReadOnlyList<Fault> Check(PlanRequest request) =>
        CheckForm(request) is { Count: > 0 } faults ? faults : new Planner(request).Check();

    /// <summary>Roughly what a request costs, at about 1e8 units to a second of one core.</summary>
    public static double Work(PlanRequest request) => 1e6;

    /// <summary>Checks now, and gives the rest of the work.</summary>
    /// <exception cref="RefusedException">The request has faults.</exception>
    public static ChunkedRun<PlanResult> Split(PlanRequest request)
    {
        Binding.Refuse(Check(request));
        return ChunkedRun<PlanResult>.Whole(1, _ => new Planner(request).Plan());
    }

    /// <summary>Sizes the test.</summary>
    /// <exception cref="RefusedException">The request has faults.</exception>
    public static PlanResult Run(PlanRequest request) => Split(request).Run(null);

    /// <summary>The same as <see cref="Run"/>.</summary>
    public static PlanResult Plan(PlanRequest request) => Run(request);

    private static List<Fault> CheckForm(PlanRequest request)
    {
        var faults = new FaultList();
        var support = ModelChecks.Check(request.Model, "", faults);
        if (FamilyCatalog.Find(request.Model.Family) is { } family)
        {
            CheckModel(family, request, faults);
        }
        if (!double.IsFinite(request.Time))
        {
            faults.Add(
                "/time",
                $"{request.Time} is not a finite number. Give the time at which the reliability is claimed.");
        }

        // A hazard, too, needs a time strictly inside the support.
        support?.Check(Domain.Quantities.Quantity.Hazard(request.Time), "");
        OptionChecks.CheckProbability(request.Target, "target", "/target", faults);
        OptionChecks.CheckProbability(request.Expected, "expected reliability", "/expected", faults);
        OptionChecks.CheckProbability(request.Significance, "significance", "/significance", faults);
        if (request is { Target: > 0 and < 1, Expected: > 0 } && request.Expected <= request.Target)
        {
            faults.Add(
                "/expected",
                $"The expected reliability, {request.Expected}, is not above the target, {request.Target}, so "
                    + $"no test is likely to pass. "
                    + "Raise it, or lower the target.");
        }
        if (request.Significance is > 0.5 and < 1)
        {
            faults.Add(
                "/significance",
                $"The significance is {request.Significance}, but it is the chance of a false pass, at most 0.5. "
                    + $"For that confidence, write {1 - (decimal)request.Significance}.");
        }
        CheckSize(request, faults);
        return faults.ToList();
    }

    private static void CheckModel(Family family, PlanRequest request, FaultList faults)
    {
        if (!EstimateError.IsKnownFor(family))
        {
            faults.Add(
                "/family",
                $"The estimate of a {family.Name} reliability has no exact law, so no exact plan exists. "
                    + "Use lognormal, which is close to it, or find the power by a study with exceeds.");
        }
        else if (family.ShapeParameter is { Name: var shape } && !request.Model.Fixed.ContainsKey(shape))
        {
            faults.Add(
                "/fixed",
                $"A plan takes {shape} as known. "
                    + $"Give it, as in \"fixed\": {{\"{shape}\": 2}}; for an unknown {shape}, find the power by a "
                    + $"study with exceeds.");
        }
        if (family.RateParameter.Name is var rate && request.Model.Fixed.ContainsKey(rate))
        {
            faults.Add(
                $"/fixed/{rate}",
                $"{rate} is what the test measures, and follows from the reliability. Leave it out.");
        }
    }

    private static void CheckSize(PlanRequest request, FaultList faults)
    {
        if (request is { Power: null, Failures: null })
        {
            faults.Add(
                "/power",
                "The size of the test is not set. Give power, such as 0.9, to find the failures, or failures "
                    + "to find the power.");
        }
        else if (request is { Power: not null, Failures: not null })
        {
            faults.Add("/failures", "power and failures each follow from the other. Give only one.");
        }
        if (request.Power is { } power)
        {
            OptionChecks.CheckProbability(power, "power", "/power", faults);
        }
        if (request.Failures is < 1 or > Planner.MostFailures)
        {
            faults.Add(
                "/failures",
                $"A test cannot be planned for {request.Failures} failures. "
                    + $"Give 1 to {Planner.MostFailures}; every plan comes with its zero-failure test.");
        }
        if (request.Units < 1)
        {
            faults.Add(
                "/units",
                $"The zero-failure test has {request.Units} units, but needs at least 1. "
                    + "Leave units out for a test that runs for the given time.");
        }
    }
}
