using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;

namespace Lifebound.Api.Wire;

/// <summary>Units of one age in a fleet.</summary>
internal sealed class FleetCohortBody
{
    /// <summary>Their age now. A negative age is the wait until they ship.</summary>
    [Required]
    public double? Age { get; init; }

    /// <summary>How many units.</summary>
    [DefaultValue(1)]
    public int? Count { get; init; }

    /// <summary>Their conditions, where they are not those of the quantity.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }
}

/// <summary>What an interval is wanted for. Give only the fields of its kind.</summary>
internal sealed class QuantityBody
{
    /// <summary>
    /// For a lifetime: `parameter`, `reliability`, `hazard`, `quantile`, `mean`, `future-failure`, `remaining-life`,
    /// `failure-count` or `mode-share`. For stress and strength: `reliability`, `failure-probability` or `parameter`.
    /// </summary>
    [Required]
    [OneOf<QuantityKind>]
    public string? Kind { get; init; }

    /// <summary>For `parameter`: its name, with its side or mode where there is one, as in `strength.eta`.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// For `reliability`, `hazard` and `mode-share`; with `age`, it counts from that age. For `failure-count`: the time
    /// ahead.
    /// </summary>
    public double? Time { get; init; }

    /// <summary>
    /// The age that the unit has survived: needed for `remaining-life`, and makes a `reliability` conditional.
    /// </summary>
    public double? Age { get; init; }

    /// <summary>For `quantile`: the share failed, such as 0.1 for the B10 life.</summary>
    public double? Probability { get; init; }

    /// <summary>For `future-failure`: which failure among the new units. The default is 1, the first.</summary>
    public int? Rank { get; init; }

    /// <summary>For `future-failure`: how many new units. The default is 1.</summary>
    public int? Units { get; init; }

    /// <summary>
    /// Adds the one-sided `pValue` of "the quantity is at most this"; a small one shows that it exceeds it.
    /// </summary>
    public double? Exceeds { get; init; }

    /// <summary>With `terms`: the conditions at which it is wanted, as in `{"celsius": 55}`.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>
    /// Conditions to compare with. It is then a ratio for a time or a hazard, and a difference for a reliability.
    /// </summary>
    public IReadOnlyDictionary<string, Condition>? Versus { get; init; }

    /// <summary>With `modes`: the one mode that it is of. The default is the whole unit.</summary>
    public string? Mode { get; init; }

    /// <summary>With `modes`: the modes to be taken as designed out.</summary>
    public IReadOnlyList<string>? Without { get; init; }

    /// <summary>
    /// For `failure-count`: the age past which failures are not counted, such as the end of a warranty.
    /// </summary>
    public double? MaxAge { get; init; }

    /// <summary>For `failure-count`: the units at risk. The default is the sample's suspended units.</summary>
    [Observations]
    public IReadOnlyList<FleetCohortBody>? Fleet { get; init; }

    public static QuantityBody From(Quantity quantity) => new()
    {
        Kind = quantity.Kind.Name(),
        Name = quantity.Name,
        Time = quantity.Time,
        Age = quantity.Age,
        Probability = quantity.Probability,
        Rank = quantity.Rank,
        Units = quantity.Units,
        Exceeds = quantity.Exceeds,
        At = quantity.At,
        Versus = quantity.Versus,
        Mode = quantity.Mode,
        Without = quantity.Without,
        MaxAge = quantity.MaxAge,
        Fleet = quantity.Fleet?.Select(each => new FleetCohortBody { Age = each.Age, Count = each.Count, At = each.At })
            .ToArray(),
    };

    /// <summary>Which fields a kind needs and takes is for the library to say.</summary>
    public Quantity ToDomain(string path, Mapping mapping)
    {
        if (mapping.RequiredChoice<QuantityKind>(Kind, $"{path}/kind", "a kind of quantity") is not { } kind)
        {
            mapping.StandIn(path);
            return Quantity.Mean();
        }

        FleetCohort Cohort(FleetCohortBody each, int i) =>
            new(each.Age ?? mapping.Missing($"{path}/fleet/{i}/age", "the age of the units now", 0.0), each.Count ?? 1)
            {
                At = each.At,
            };

        return new(kind)
        {
            Name = Name,
            Time = Time,
            Age = Age,
            Probability = Probability,
            Rank = Rank,
            Units = Units,
            Exceeds = Exceeds,
            At = At,
            Versus = Versus,
            Mode = Mode,
            Without = Without,
            MaxAge = MaxAge,
            Fleet = Fleet?.Select(Cohort).ToArray(),
        };
    }
}
