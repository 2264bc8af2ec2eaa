using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Lifebound.Domain.Censoring;

namespace Lifebound.Api.Wire;

internal enum Scheme
{
    Complete,
    TypeI,
    TypeII,
    Progressive,
    ProgressiveHybrid,
    Random,
    Inspections,
}

/// <summary>The rule by which a test withdraws its units and ends. Give only the fields of its scheme.</summary>
internal class CensoringBody
{
    /// <summary>
    /// `complete`: every unit runs to failure. `type-i`: the test ends at `endTime`. `type-ii`: it ends at a failure.
    /// `progressive`: units are withdrawn at each failure. `progressive-hybrid`: the same, with a time limit.
    /// `inspections`: all units are checked at set times. `random`, in a design only: each unit has its own censoring
    /// time.
    /// </summary>
    [Required]
    [OneOf<Scheme>]
    public string? Scheme { get; init; }

    /// <summary>Units put on test, for `type-i`, `type-ii`, `random`, and a `complete` design.</summary>
    public int? Units { get; init; }

    /// <summary>The failure at which a `type-ii` test ends. A design needs it.</summary>
    public int? StopAfter { get; init; }

    /// <summary>
    /// Working units withdrawn at each failure, in time order. For `progressive-hybrid`, all that were planned.
    /// </summary>
    public IReadOnlyList<int>? Removals { get; init; }

    /// <summary>
    /// For `progressive-hybrid`: the test runs past `endTime` until it has this many failures. The default is 0.
    /// </summary>
    public int? MinFailures { get; init; }

    /// <summary>The time limit of a `type-i` or `progressive-hybrid` test.</summary>
    public double? EndTime { get; init; }

    /// <summary>For `random`: the chance that a unit is suspended before it fails.</summary>
    public double? CensoredShare { get; init; }

    /// <summary>For `inspections`: the times at which all units were checked, in rising order.</summary>
    public IReadOnlyList<double>? Inspections { get; init; }

    public static CensoringBody From(CensoringPlan plan) => plan switch
    {
        InspectionPlan inspected => new()
        {
            Scheme = Wire.Scheme.Inspections.Name(),
            Units = inspected.Units,
            Inspections = inspected.Inspections,
        },
        CompletePlan complete => new() { Scheme = Wire.Scheme.Complete.Name(), Units = complete.Units },
        TypeIPlan timed => new() { Scheme = Wire.Scheme.TypeI.Name(), Units = timed.Units, EndTime = timed.EndTime },
        TypeIIPlan counted =>
            new() { Scheme = Wire.Scheme.TypeII.Name(), Units = counted.Units, StopAfter = counted.StopAfter },
        ProgressivePlan progressive =>
            new() { Scheme = Wire.Scheme.Progressive.Name(), Removals = progressive.Removals },
        ProgressiveHybridPlan hybrid => new()
        {
            Scheme = Wire.Scheme.ProgressiveHybrid.Name(),
            Removals = hybrid.Removals,
            MinFailures = hybrid.MinFailures,
            EndTime = hybrid.EndTime,
        },
        _ => throw new ArgumentException("No sample has this plan.", nameof(plan)),
    };

    /// <summary>Null when the plan is too faulty to be held against the data.</summary>
    public CensoringPlan? ToPlan(string path, Mapping mapping)
    {
        if (mapping.RequiredChoice<Scheme>(Scheme, $"{path}/scheme", "a censoring scheme") is not { } scheme)
        {
            return null;
        }

        var before = mapping.FaultCount;
        (CensoringPlan Plan, string[] Fields) read = scheme switch
        {
            Wire.Scheme.Complete => (new CompletePlan(Units), ["units"]),
            Wire.Scheme.TypeI => (new TypeIPlan(NeedUnits(), NeedEndTime()), ["units", "endTime"]),
            Wire.Scheme.TypeII => (new TypeIIPlan(NeedUnits(), StopAfter), ["units", "stopAfter"]),
            Wire.Scheme.Progressive => (new ProgressivePlan(NeedRemovals()), ["removals"]),
            Wire.Scheme.ProgressiveHybrid => (
                new ProgressiveHybridPlan(NeedRemovals(), MinFailures ?? 0, NeedEndTime()),
                ["removals", "minFailures", "endTime"]),
            Wire.Scheme.Inspections => (new InspectionPlan(NeedUnits(), NeedInspections()), ["units", "inspections"]),
            _ => (new RandomPlan(NeedUnits(), NeedShare()), ["units", "censoredShare"]),
        };
        var isWhole = mapping.FaultCount == before;
        mapping.Only(
            read.Fields,
            $"the {Scheme} scheme",
            path,
            ("units", Units), ("stopAfter", StopAfter), ("removals", Removals), ("minFailures", MinFailures),
            ("endTime", EndTime), ("censoredShare", CensoredShare), ("inspections", Inspections));
        return isWhole ? read.Plan : null;

        int NeedUnits() => mapping.Required(Units, $"{path}/units", "the number of units put on test");
        double NeedEndTime() => mapping.Required(EndTime, $"{path}/endTime", "the time at which the test ends");
        IReadOnlyList<double> NeedInspections() =>
            mapping.Required(Inspections, $"{path}/inspections", "the times of the inspections", []);
        double NeedShare() => mapping.Required(CensoredShare, $"{path}/censoredShare", "the share of units suspended");
        IReadOnlyList<int> NeedRemovals() =>
            mapping.Required(Removals, $"{path}/removals", "the units withdrawn at each failure", []);
    }
}


