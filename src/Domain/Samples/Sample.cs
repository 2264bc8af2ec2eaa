using Lifebound.Domain.Censoring;

namespace Lifebound.Domain.Samples;

/// <summary>Units taken off test while still working.</summary>
public readonly record struct Suspension(double Time, int Count = 1);

/// <summary>Units that failed after <paramref name="From"/> and by <paramref name="To"/>. An absent end is open.</summary>
public readonly record struct FailureInterval(double? From, double? To, int Count = 1);

/// <summary>What one test recorded.</summary>
public sealed record SampleGroup
{
    /// <summary>Exact failure times, in any order.</summary>
    public IReadOnlyList<double> Failures { get; init; } = [];

    public IReadOnlyList<Suspension> Suspensions { get; init; } = [];

    public IReadOnlyList<FailureInterval> Intervals { get; init; } = [];

    /// <summary>The plan that the test followed. It implies the withdrawals, so it excludes suspensions and intervals.</summary>
    public CensoringPlan? Censoring { get; init; }
}

/// <summary>One or more separate tests of one population.</summary>
public sealed record Sample
{
    public Sample(SampleGroup test) => Groups = [test];

    public Sample(IReadOnlyList<SampleGroup> groups) => (Groups, IsGrouped) = (groups, true);

    public IReadOnlyList<SampleGroup> Groups { get; }

    /// <summary>Whether the sample was given as a list of groups, even a list of one.</summary>
    public bool IsGrouped { get; }

    public static Sample Complete(params IReadOnlyList<double> failures) => new(new SampleGroup { Failures = failures });

    /// <summary>The pointer to a group, given the pointer to the sample.</summary>
    internal string PathOf(string samplePath, int group) => IsGrouped ? $"{samplePath}/groups/{group}" : samplePath;
}
