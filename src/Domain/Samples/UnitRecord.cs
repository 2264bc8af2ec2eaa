namespace Lifebound.Domain.Samples;

/// <summary>
/// One unit, or several alike, as a row of a data frame gives them: a <see cref="Time"/> with <see cref="Failed"/>, or
/// an interval from <see cref="From"/> to <see cref="To"/>.
/// </summary>
public sealed record UnitRecord
{
    /// <summary>The age at failure or at suspension.</summary>
    public double? Time { get; init; }

    /// <summary>Whether the units failed at <see cref="Time"/>. If not, they were still working.</summary>
    public bool? Failed { get; init; }

    /// <summary>The last age at which they were seen working; absent if they had failed by the first look.</summary>
    public double? From { get; init; }

    /// <summary>The first age at which they were seen failed.</summary>
    public double? To { get; init; }

    /// <summary>How many units.</summary>
    public int Count { get; init; } = 1;

    /// <summary>Their conditions, by variable. They add to those of the group.</summary>
    public IReadOnlyDictionary<string, Condition>? At { get; init; }

    /// <summary>Why they failed.</summary>
    public string? Mode { get; init; }

    /// <summary>Their age when they came under observation. Units that failed before it were never recorded.</summary>
    public double? Entry { get; init; }

    /// <summary>The age to which they would have been watched had they not failed.</summary>
    public double? Until { get; init; }

    /// <summary>Whether the units failed, at a known time or within an interval.</summary>
    public bool IsFailure => Failed == true || To is not null;
}
