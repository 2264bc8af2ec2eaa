using System.Diagnostics;

namespace Lifebound.Api.Jobs.Submitting;

/// <summary>A request that is well formed and within the limits, though nothing has been computed from it.</summary>
/// <param name="Request">The body as it will be stored.</param>
/// <param name="Work">An estimate of the whole job's cost, at about 1e8 units to a second of one core.</param>
/// <param name="Prepare">Makes the checks that need computation, and refuses with a <c>ProblemException</c>.</param>
internal sealed record Submission(
    string Kind, ReadOnlyMemory<byte> Request, long Seed, double Work, Func<JobRun, IJobWork> Prepare)
{
    /// <summary>The most work that is computed at once for a caller who waits.</summary>
    public const double SmallWork = 2e7;

    /// <summary>The work beyond which a job of one step is queued apart from its key's short jobs.</summary>
    public const double LongWork = 2e8;

    /// <summary>When the request arrived, by <see cref="Stopwatch.GetTimestamp"/>.</summary>
    public long ArrivedAt { get; init; } = Stopwatch.GetTimestamp();
}
