using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Simulation;

/// <summary>A simulated sample in the caller's terms.</summary>
internal static class SimulatedSample
{
    public static Sample Of(Distribution model, Design design, long seed)
    {
        var faults = new FaultList();
        RequestChecks.Check(model, design, "", faults);
        Analysis.Refuse(faults.ToList());

        var (truth, data, random) = (FamilyCatalog.MemberOf(model), new LifeData(), new RandomStream(seed));
        SamplePlan.Of(design).At(truth).Run(ref random, data);
        if (!data.Failures.Concat(data.Withdrawals.Select(row => row.At)).All(truth.Family.Support.Contains))
        {
            throw new RefusedException([new("/parameters", "These parameters give values that round to an end of the support in double precision. Use less extreme ones.")]);
        }

        // Random censoring is no plan that a sample can carry; its losses become suspensions.
        SampleGroup GroupAt(int group) => design.Plan is RandomPlan
            ? new() { Failures = data.FailuresOf(group).ToArray(), Suspensions = [.. data.WithdrawalsOf(group).ToArray().Select(row => new Suspension(row.At))] }
            : new() { Failures = data.FailuresOf(group).ToArray(), Censoring = design.Plan };
        return design.Groups == 1 ? new(GroupAt(0)) : new Sample([.. Enumerable.Range(0, design.Groups).Select(GroupAt)]);
    }
}
