using System.Buffers;
using System.Threading.RateLimiting;

namespace Lifebound.Api.Platform;

/// <summary>Reads bodies within the size limit, and only as many large ones at a time as memory allows.</summary>
internal static class RequestBody
{
    public const int LargeBytes = 1 << 20;

    private const long MemoryForLargeBody = 512 << 20;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>How many large requests are read at a time, and how many are computed. It follows a container's memory cap.</summary>
    public static int LargeAtOnce { get; } = (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / MemoryForLargeBody, 1, 16);

    // Static, since memory belongs to the process.
    private static readonly ConcurrencyLimiter Large = new(new() { PermitLimit = LargeAtOnce, QueueLimit = 64 });

    private static ProblemResult TooLarge(Limits limits) => Problems.Of(
        StatusCodes.Status413PayloadTooLarge,
        $"The body is larger than the limit of {limits.BodyBytes} bytes. "
        + $"Give equal times once with a count, or raise {Limits.Setting(nameof(Limits.BodyBytes))}.");

    /// <summary>Reads the whole body. One that is too large ends the request with 413.</summary>
    public static async Task<ReadOnlyMemory<byte>> ReadBodyAsync(this HttpContext context)
    {
        var limits = context.RequestServices.GetRequiredService<Limits>();
        var declared = context.Request.ContentLength ?? 0;
        var body = Array.Empty<byte>();
        var length = 0;
        await MakeRoomAsync(declared);
        var reader = context.Request.BodyReader;
        while (true)
        {
            var read = await reader.ReadAsync(context.RequestAborted);
            try
            {
                await MakeRoomAsync(length + read.Buffer.Length);
                read.Buffer.CopyTo(body.AsSpan(length));
                length += (int)read.Buffer.Length;
            }
            finally
            {
                reader.AdvanceTo(read.Buffer.End);
            }

            if (read.IsCompleted)
            {
                return body.AsMemory(0, length);
            }
        }

        async ValueTask MakeRoomAsync(long needed)
        {
            if (needed > limits.BodyBytes)
            {
                throw new ProblemException(TooLarge(limits));
            }

            if (needed > LargeBytes && context.Features.Get<RateLimitLease>() is null)
            {
                await TakeTurnAsync(context);
            }

            if (needed > body.Length)
            {
                Array.Resize(ref body, (int)Math.Clamp(2L * body.Length, needed, limits.BodyBytes));
            }
        }
    }

    /// <summary>Lets the next large request in before this one has been answered.</summary>
    public static void ReleaseBody(this HttpContext context) => context.Features.Get<RateLimitLease>()?.Dispose();

    private static async Task TakeTurnAsync(HttpContext context)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        patience.CancelAfter(Patience);
        try
        {
            if (await Large.AcquireAsync(1, patience.Token) is { IsAcquired: true } lease)
            {
                context.Features.Set(lease);
                context.Response.RegisterForDispose(lease);
                return;
            }
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            // Out of patience.
        }

        throw new ProblemException(Problems.Unavailable("The service is busy with other large requests. Send this one again shortly."));
    }
}
