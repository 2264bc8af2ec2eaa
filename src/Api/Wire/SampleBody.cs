using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Wire;

/// <summary>Units taken off test while still working.</summary>
internal sealed class SuspensionBody
{
    /// <summary>The age at which they were last seen working.</summary>
    [Required]
    public double? Time { get; init; }

    /// <summary>How many units.</summary>
    [DefaultValue(1)]
    public int? Count { get; init; }
}

/// <summary>Units that failed between two inspections.</summary>
internal sealed class FailureIntervalBody
{
    /// <summary>
    /// The last time at which they were seen working. Leave it out for units found failed at the first inspection.
    /// </summary>
    public double? From { get; init; }

    /// <summary>The first time at which they were seen failed. Without it, the units are suspensions.</summary>
    public double? To { get; init; }

    /// <summary>How many units.</summary>
    [DefaultValue(1)]
    public int? Count { get; init; }
}

/// <summary>
/// What one test recorded: failures with their censoring plan, or failures with any suspensions and intervals.
/// </summary>
internal class SampleGroupBody
{
    /// <summary>Exact failure times, in any order.</summary>
    [Observations]
    public IReadOnlyList<double>? Failures { get; init; }

    /// <summary>Units that were still working when last seen (right-censored).</summary>
    [Observations]
    public IReadOnlyList<SuspensionBody>? Suspensions { get; init; }

    /// <summary>Units whose failure time is known only to an interval (left- or interval-censored).</summary>
    [Observations]
    public IReadOnlyList<FailureIntervalBody>? Intervals { get; init; }

    /// <summary>The units one by one, as the rows of a data frame, in place of the three lists and the plan.</summary>
    [Observations]
    public IReadOnlyList<RecordBody>? Records { get; init; }

    /// <summary>The conditions of the units, as in `{"celsius": 125, "supplier": "a"}`.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>The step to which failure times were recorded, so that each stands for an interval.</summary>
    public double? Resolution { get; init; }

    /// <summary>How times were brought to the `resolution`. The default is `nearest`.</summary>
    [OneOf<Rounded>]
    public string? Rounded { get; init; }

    /// <summary>
    /// The plan that the test followed. It implies the suspensions, and only `inspections` goes with intervals.
    /// </summary>
    public CensoringBody? Censoring { get; init; }

    public SampleGroup ToGroup(string path, Mapping mapping) => new()
    {
        Failures = Failures?.ToArray() ?? [],
        Suspensions = Suspensions?.Select((each, i) => new Suspension(
            each.Time ?? mapping.Missing(
                $"{path}/suspensions/{i}/time", "the age at which the unit was last seen working", 0.0),
            each.Count ?? 1)).ToArray() ?? [],
        Intervals = Intervals?.Select(each => new FailureInterval(each.From, each.To, each.Count ?? 1)).ToArray() ?? [],
        Censoring = Censoring?.ToPlan($"{path}/censoring", mapping),
        Records = Records?.Select(each => each.ToDomain()).ToArray() ?? [],
        At = At,
        Resolution = Resolution,
        Rounded = mapping.Choice<Rounded>(Rounded, $"{path}/rounded", "a way of rounding") ?? default,
    };

    protected static T From<T>(SampleGroup group)
        where T : SampleGroupBody, new() => new()
        {
            Failures = group.Records.Count > 0 ? null : group.Failures,
            Records = group.Records.Count == 0 ? null : [.. group.Records.Select(RecordBody.From)],
            At = group.At,
            Resolution = group.Resolution,
            Rounded = group.Resolution is null ? null : group.Rounded.Name(),
            Suspensions = group.Suspensions.Count == 0 ? null : [.. group.Suspensions.Select(BodyOf)],
            Intervals = group.Intervals.Count == 0 ? null : [.. group.Intervals.Select(BodyOf)],
            Censoring = group.Censoring is { } plan ? CensoringBody.From(plan) : null,
        };

    private static SuspensionBody BodyOf(Suspension each) => new() { Time = each.Time, Count = UnlessOne(each.Count) };

    private static FailureIntervalBody BodyOf(FailureInterval each) =>
        new() { From = each.From, To = each.To, Count = UnlessOne(each.Count) };

    private static int? UnlessOne(int count) => count == 1 ? null : count;
}

/// <summary>The data of one test, or of several as groups.</summary>
internal sealed class SampleBody : SampleGroupBody
{
    /// <summary>Separate tests, each with its own plan and conditions. It excludes the data of a single test.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<SampleGroupBody>? Groups { get; init; }

    /// <summary>The unit of the times, such as `hours`, for the report.</summary>
    [JsonPropertyOrder(1)]
    public string? TimeUnit { get; set; }

    /// <summary>What was doubtful when the file was imported. Results and reports repeat these.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<Warning>? Warnings { get; set; }

    public static SampleBody From(Sample sample)
    {
        var body = sample.IsGrouped
            ? new SampleBody { Groups = [.. sample.Groups.Select(From<SampleGroupBody>)] }
            : From<SampleBody>(sample.Groups[0]);
        body.TimeUnit = sample.TimeUnit;
        body.Warnings = sample.Warnings.Count == 0 ? null : sample.Warnings;
        return body;
    }

    /// <summary>Maps a sample that must be given.</summary>
    public static Sample Required(SampleBody? body, string path, Mapping mapping) =>
        mapping.Required(body, path, "the data, as in {\"failures\": [12, 30, 41]}", new SampleBody())
            .ToDomain(path, mapping);

    public Sample ToDomain(string path, Mapping mapping)
    {
        var partial = (Warnings ?? []).Index().Where(each => each.Item.Code is null || each.Item.Message is null);
        foreach (var (i, _) in partial)
        {
            mapping.Fault(
                $"{path}/warnings/{i}", "A warning has a code and a message. Pass on those of the import unchanged.");
        }

        return ToData(path, mapping) with { TimeUnit = TimeUnit, Warnings = Warnings ?? [] };
    }

    private Sample ToData(string path, Mapping mapping)
    {
        if (Groups is null)
        {
            return new Sample(ToGroup(path, mapping));
        }

        ReadOnlySpan<(string, bool)> own =
        [
            ("failures", Failures?.Count > 0), ("suspensions", Suspensions?.Count > 0),
            ("intervals", Intervals?.Count > 0), ("censoring", Censoring is not null),
            ("records", Records?.Count > 0), ("at", At is not null),
        ];
        foreach (var (name, isGiven) in own)
        {
            if (isGiven)
            {
                mapping.Fault(
                    $"{path}/{name}", $"A sample with groups has no {name} of its own. Move it into the groups.");
            }
        }

        // The sample's own resolution serves each group that states none.
        var rounded = mapping.Choice<Rounded>(Rounded, $"{path}/rounded", "a way of rounding") ?? default;
        var groups = Groups
            .Select((group, i) => group.ToGroup($"{path}/groups/{i}", mapping))
            .Select(group => group is { Resolution: null, Rounded: default(Rounded) }
                ? group with { Resolution = Resolution, Rounded = rounded }
                : group);
        return new Sample([.. groups]);
    }
}
