using Lifebound.Domain.Quantities;

namespace Lifebound.Domain.Checks;

/// <summary>What makes a quantity well formed, whatever the family.</summary>
internal static class QuantityChecks
{
    public static void CheckForLifetime(Quantity quantity, string path, FaultList faults)
    {
        switch (quantity)
        {
            case { Kind: QuantityKind.FailureProbability }:
                faults.Add(
                    $"{path}/kind", "failure-probability is a quantity of a stress-strength system. Ask for the reliability at a time.");
                return;
            case { Kind: QuantityKind.Reliability, Time: null }:
                faults.Add($"{path}/time", "The reliability of a lifetime needs a time. Add it, in the units of the data.");
                break;
            case { Time: { } time } when !double.IsFinite(time):
                faults.Add($"{path}/time", $"{time} is not a finite number. Give a time in the units of the data.");
                break;
            case { Age: not null, Time: < 0 }:
                faults.Add($"{path}/time", $"The time is {quantity.Time}, but it counts onward from the age. Give 0 or more.");
                break;
            case { Probability: { } probability }:
                OptionChecks.CheckProbability(probability, "probability", $"{path}/probability", faults);
                break;
            case { Units: < 1 }:
                faults.Add($"{path}/units", $"There are {quantity.Units} future units, but there must be at least 1.");
                break;
            case { Rank: { } rank, Units: { } units } when rank < 1 || rank > units:
                faults.Add(
                    $"{path}/rank", $"There is no failure {rank} among {units} future units. Give a rank of 1 to {units}, or more units.");
                break;
        }

        if (!double.IsFinite(quantity.Age ?? 0))
        {
            faults.Add($"{path}/age", $"{quantity.Age} is not a finite number. Give an age in the units of the data.");
        }

        CheckExceeds(quantity, path, faults);
    }

    public static void CheckForSystem(Quantity quantity, string path, FaultList faults)
    {
        if (quantity.Kind is not (QuantityKind.Reliability or QuantityKind.FailureProbability or QuantityKind.Parameter))
        {
            faults.Add(
                $"{path}/kind",
                $"{quantity.Kind.Name()} is a quantity of one lifetime. "
                + "For stress and strength, use reliability, failure-probability or parameter.");
            return;
        }

        if (quantity.Time is not null)
        {
            faults.Add($"{path}/time", "A system's reliability is the chance that strength exceeds stress, and has no time. Leave it out.");
        }

        if (quantity.Age is not null)
        {
            faults.Add($"{path}/age", "A system's reliability is the chance that strength exceeds stress, and has no age. Leave it out.");
        }

        CheckExceeds(quantity, path, faults);
    }

    private static void CheckExceeds(Quantity quantity, string path, FaultList faults)
    {
        if (quantity is { Exceeds: { } bound, Kind: QuantityKind.Reliability or QuantityKind.FailureProbability })
        {
            OptionChecks.CheckProbability(bound, "probability to exceed", $"{path}/exceeds", faults);
        }
        else if (!double.IsFinite(quantity.Exceeds ?? 0))
        {
            faults.Add($"{path}/exceeds", $"{quantity.Exceeds} is not a finite number. Give the value that the quantity should exceed.");
        }
    }
}
