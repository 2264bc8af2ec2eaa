using System.ComponentModel;
using System.Text.Json.Serialization;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Wire;

/// <summary>One cell of a test yet to be run: a censoring plan, with the conditions and the way of observing.</summary>
internal class DesignCellBody : CensoringBody
{
    /// <summary>Separate tests under this plan.</summary>
    [DefaultValue(1)]
    [JsonPropertyOrder(1)]
    public int? Groups { get; init; }

    /// <summary>The conditions of its units, as in `{"celsius": 125}`.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>The age at which its units come under observation, having survived so far.</summary>
    [JsonPropertyOrder(1)]
    public double? Entry { get; init; }

    /// <summary>The step to which failure times are recorded.</summary>
    [JsonPropertyOrder(1)]
    public double? Resolution { get; init; }

    /// <summary>How times are brought to the `resolution`. The default is `nearest`.</summary>
    [JsonPropertyOrder(1)]
    [OneOf<Rounded>]
    public string? Rounded { get; init; }

    public Design ToCell(string path, Mapping mapping) => new(ToPlan(path, mapping) ?? new CompletePlan(1), Groups ?? 1)
    {
        At = At,
        Entry = Entry,
        Resolution = Resolution,
        Rounded = mapping.Choice<Rounded>(Rounded, $"{path}/rounded", "a way of rounding") ?? default,
    };
}

/// <summary>A test yet to be run: one plan, or several `cells`.</summary>
internal sealed class DesignBody : DesignCellBody
{
    /// <summary>The cells of the test, each with its conditions and its plan. It excludes the other fields.</summary>
    [JsonPropertyOrder(2)]
    public IReadOnlyList<DesignCellBody>? Cells { get; init; }

    /// <summary>Maps a design that must be given.</summary>
    public static Design Required(DesignBody? body, string path, Mapping mapping)
    {
        body = mapping.Required(
            body, path, "the test to simulate, as in {\"scheme\": \"complete\", \"units\": 10}", new DesignBody());
        if (body.Cells is null)
        {
            return body.ToCell(path, mapping);
        }

        mapping.Only(
            [],
            "a design with cells",
            path,
            ("scheme", body.Scheme), ("units", body.Units), ("stopAfter", body.StopAfter), ("removals", body.Removals),
            ("minFailures", body.MinFailures), ("endTime", body.EndTime), ("censoredShare", body.CensoredShare),
            ("inspections", body.Inspections), ("groups", body.Groups), ("at", body.At), ("entry", body.Entry),
            ("resolution", body.Resolution), ("rounded", body.Rounded));
        return Design.OfCells([.. body.Cells.Select((cell, i) => cell.ToCell($"{path}/cells/{i}", mapping))]);
    }
}
