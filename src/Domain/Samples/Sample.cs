using Lifebound.Domain.Censoring;
using Lifebound.Domain.Results;

namespace Lifebound.Domain.Samples;

/// <summary>Units taken off test while still working.</summary>
public readonly record struct Suspension(double Time, int Count = 1);

/// <summary>
/// Units that failed after <paramref name="From"/> and by <paramref name="To"/>. An absent end is open.
/// </summary>
public readonly record struct FailureInterval(double? From, double? To, int Count = 1);

/// <summary>How a true failure time became the recorded one.</summary>
public enum Rounded
{
    /// <summary>To the nearest step.</summary>
    Nearest,

    /// <summary>To the end of its step, as when a failure is dated by the check that finds it.</summary>
    Up,

    /// <summary>To the start of its step, as with whole months in service.</summary>
    Down,
}

/// <summary>What one test recorded.</summary>
public sealed record SampleGroup
{
    /// <summary>Exact failure times, in any order.</summary>
    public IReadOnlyList<double> Failures { get; init; } = [];

    /// <summary>Units that were still working when last seen.</summary>
    public IReadOnlyList<Suspension> Suspensions { get; init; } = [];

    /// <summary>Units whose failure time is known only to an interval.</summary>
    public IReadOnlyList<FailureInterval> Intervals { get; init; } = [];

    /// <summary>The units one by one, in place of the three lists and the plan.</summary>
    public IReadOnlyList<UnitRecord> Records { get; init; } = [];

    /// <summary>
    /// The plan that the test followed. It implies the suspensions; only an inspection plan has intervals.
    /// </summary>
    public CensoringPlan? Censoring { get; init; }

    /// <summary>The conditions of the group's units, by variable.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>The step to which failure times were recorded, so that each stands for an interval.</summary>
    public double? Resolution { get; init; }

    /// <summary>How times were brought to the <see cref="Resolution"/>.</summary>
    public Rounded Rounded { get; init; }
}

/// <summary>One or more separate tests.</summary>
public sealed record Sample
{
    /// <summary>The sample of one test.</summary>
    public Sample(SampleGroup test) => Groups = [test];

    /// <summary>The sample of several tests, each with its own plan and conditions.</summary>
    public Sample(IReadOnlyList<SampleGroup> groups)
    {
        Groups = groups;
        IsGrouped = true;
    }

    /// <summary>The tests; one where the sample is not grouped.</summary>
    public IReadOnlyList<SampleGroup> Groups { get; }

    /// <summary>Whether the sample was given as a list of groups, even a list of one.</summary>
    public bool IsGrouped { get; }

    /// <summary>The unit of the times, such as "hours". It has no effect on the numbers.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>What was doubtful when the data were read. Every result repeats these.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The sample of a test in which every unit failed.</summary>
    public static Sample Complete(params IReadOnlyList<double> failures) =>
        new(new SampleGroup { Failures = failures });

    /// <summary>The pointer to a group, given the pointer to the sample.</summary>
    internal string PathOf(string samplePath, int group) => IsGrouped ? $"{samplePath}/groups/{group}" : samplePath;
}
