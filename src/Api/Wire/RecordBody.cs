using System.ComponentModel;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Wire;

/// <summary>One unit, or several alike: a `time` with `failed`, or an interval with `from` and `to`.</summary>
internal sealed class RecordBody
{
    /// <summary>The age at failure or at suspension.</summary>
    public double? Time { get; init; }

    /// <summary>True for a failure at `time`, false for a unit that was still working.</summary>
    public bool? Failed { get; init; }

    /// <summary>
    /// The last age at which it was seen working. Leave it out, or give 0, if it had failed by the first look.
    /// </summary>
    [System.Text.Json.Serialization.JsonPropertyName("from")]
    public double? Start { get; init; }

    /// <summary>The first age at which it was seen failed.</summary>
    public double? To { get; init; }

    /// <summary>How many units.</summary>
    [DefaultValue(1)]
    public int? Count { get; init; }

    /// <summary>Its conditions, as in `{"celsius": 125}`.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Mode { get; init; }

    /// <summary>
    /// Its age when it came under observation, where earlier failures were never recorded (left truncation).
    /// </summary>
    public double? Entry { get; init; }

    /// <summary>The age to which it would have been watched had it not failed. Replays of the test use it.</summary>
    public double? Until { get; init; }

    public static RecordBody From(UnitRecord record) => new()
    {
        Time = record.Time,
        Failed = record.Failed,
        Start = record.From,
        To = record.To,
        Count = record.Count == 1 ? null : record.Count,
        At = record.At,
        Mode = record.Mode,
        Entry = record.Entry,
        Until = record.Until,
    };

    public UnitRecord ToDomain() => new()
    {
        Time = Time,
        Failed = Failed,
        From = Start,
        To = To,
        Count = Count ?? 1,
        At = At,
        Mode = Mode,
        Entry = Entry,
        Until = Until,
    };
}
