using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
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
    /// <summary>The last time at which they were seen working. Leave it out for units found failed at the first inspection.</summary>
    public double? From { get; init; }

    /// <summary>The first time at which they were seen failed. Without it, the units are suspensions.</summary>
    public double? To { get; init; }

    /// <summary>How many units.</summary>
    [DefaultValue(1)]
    public int? Count { get; init; }
}

/// <summary>What one test recorded: failures with their censoring plan, or failures with any suspensions and intervals.</summary>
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

    /// <summary>The plan that the test followed. It implies the withdrawals, so it excludes suspensions and intervals.</summary>
    public CensoringBody? Censoring { get; init; }

    public SampleGroup ToGroup(string path, Mapping mapping) => new()
    {
        Failures = Failures?.ToArray() ?? [],
        Suspensions = Suspensions?.Select((each, i) => new Suspension(
            each.Time ?? mapping.Missing($"{path}/suspensions/{i}/time", "the age at which the unit was last seen working", 0.0),
            each.Count ?? 1)).ToArray() ?? [],
        Intervals = Intervals?.Select(each => new FailureInterval(each.From, each.To, each.Count ?? 1)).ToArray() ?? [],
        Censoring = Censoring?.ToPlan($"{path}/censoring", mapping),
    };

    protected static T From<T>(SampleGroup group)
        where T : SampleGroupBody, new() => new()
        {
            Failures = group.Failures,
            Suspensions = group.Suspensions.Count == 0
                ? null
                : [.. group.Suspensions.Select(each => new SuspensionBody { Time = each.Time, Count = UnlessOne(each.Count) })],
            Intervals = group.Intervals.Count == 0
                ? null
                :
                [
                    .. group.Intervals.Select(
                        each => new FailureIntervalBody { From = each.From, To = each.To, Count = UnlessOne(each.Count) }),
                ],
            Censoring = group.Censoring is { } plan ? CensoringBody.From(plan) : null,
        };

    private static int? UnlessOne(int count) => count == 1 ? null : count;
}

/// <summary>The data of one test, or of several as groups.</summary>
internal sealed class SampleBody : SampleGroupBody
{
    /// <summary>Separate tests of one population, each with its own plan. It excludes the other fields.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<SampleGroupBody>? Groups { get; init; }

    public static SampleBody From(Sample sample) =>
        sample.IsGrouped ? new SampleBody { Groups = [.. sample.Groups.Select(From<SampleGroupBody>)] } : From<SampleBody>(sample.Groups[0]);

    /// <summary>Maps a sample that must be given.</summary>
    public static Sample Required(SampleBody? body, string path, Mapping mapping) =>
        mapping.Required(body, path, "the data, as in {\"failures\": [12, 30, 41]}", new SampleBody()).ToDomain(path, mapping);

    public Sample ToDomain(string path, Mapping mapping)
    {
        if (Groups is null)
        {
            return new Sample(ToGroup(path, mapping));
        }

        ReadOnlySpan<(string, bool)> own =
        [
            ("failures", Failures?.Count > 0), ("suspensions", Suspensions?.Count > 0), ("intervals", Intervals?.Count > 0),
            ("censoring", Censoring is not null),
        ];
        foreach (var (name, isGiven) in own)
        {
            if (isGiven)
            {
                mapping.Fault($"{path}/{name}", $"A sample with groups has no {name} of its own. Move it into the groups.");
            }
        }

        return new Sample([.. Groups.Select((group, i) => group.ToGroup($"{path}/groups/{i}", mapping))]);
    }
}
