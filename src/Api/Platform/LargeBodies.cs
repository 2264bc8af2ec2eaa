using System.Threading.RateLimiting;

namespace Lifebound.Api.Platform;

/// <summary>
/// Rations the disk and memory that large request bodies take, so that no key can hold all of either.
/// </summary>
internal sealed class LargeBodies : IDisposable
{
    private const long MemoryForEach = 512 << 20;
    private const int UploadsPerKey = 16;
    private const int WaitingPerKey = 64;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly PartitionedRateLimiter<HttpContext> uploads =
        Limiter(Callers.Caller, UploadsPerKey, WaitingPerKey);
    private readonly PartitionedRateLimiter<HttpContext> keysMemory = Limiter(Callers.Caller, PerKey, WaitingPerKey);
    private readonly PartitionedRateLimiter<HttpContext> memory = Limiter(_ => "", AtOnce, int.MaxValue);

    /// <summary>
    /// How many large requests are checked at a time, and how many computed. It follows a memory cap.
    /// </summary>
    public static int AtOnce { get; } =
        (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / MemoryForEach, 1, 16);

    /// <summary>How many of those may be one key's.</summary>
    public static int PerKey => Math.Max(1, AtOnce / 2);

    /// <summary>Waits for leave to keep a body on disk while it arrives.</summary>
    public Task<RateLimitLease> BeginUploadAsync(HttpContext context) => AcquireAsync(uploads, context);

    /// <summary>Waits for leave to hold a body in memory, until <see cref="Release"/> or the request's end.</summary>
    public async Task ReserveMemoryAsync(HttpContext context)
    {
        var ofKey = await AcquireAsync(keysMemory, context);
        context.Response.RegisterForDispose(ofKey);
        var ofProcess = await AcquireAsync(memory, context);
        context.Response.RegisterForDispose(ofProcess);
        context.Features.Set(new Reservation(ofKey, ofProcess));

        // A caller who reads the answer slowly then holds up only its own key.
        context.Response.OnStarting(() =>
        {
            ofProcess.Dispose();
            return Task.CompletedTask;
        });
    }

    public static void Release(HttpContext context)
    {
        var reservation = context.Features.Get<Reservation>();
        reservation?.OfProcess.Dispose();
        reservation?.OfKey.Dispose();
    }

    public void Dispose()
    {
        uploads.Dispose();
        keysMemory.Dispose();
        memory.Dispose();
    }

    private static PartitionedRateLimiter<HttpContext> Limiter(Func<HttpContext, string> line, int permits, int waiting)
    {
        var options = new ConcurrencyLimiterOptions { PermitLimit = permits, QueueLimit = waiting };
        return PartitionedRateLimiter.Create<HttpContext, string>(
            context => RateLimitPartition.GetConcurrencyLimiter(line(context), _ => options));
    }

    private static async Task<RateLimitLease> AcquireAsync(
        PartitionedRateLimiter<HttpContext> limiter, HttpContext context)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        patience.CancelAfter(Patience);
        try
        {
            if (await limiter.AcquireAsync(context, 1, patience.Token) is { IsAcquired: true } lease)
            {
                return lease;
            }
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            // Out of patience.
        }

        throw new ProblemException(
            Problems.Unavailable("The service is busy with other large requests. Send this one again shortly."));
    }

    private sealed record Reservation(RateLimitLease OfKey, RateLimitLease OfProcess);
}
