using System.Buffers;

namespace Lifebound.Api.Platform;

/// <summary>
/// Reads bodies within the size limit, which counts their bytes after decompression. A large body goes to a temporary
/// file as it arrives, so that a slow upload holds none of the memory that others wait for.
/// </summary>
internal static class RequestBody
{
    public const int LargeBytes = 1 << 20;

    private const int BufferBytes = 16 << 10;

    /// <summary>Reads the whole body. One that is too large ends the request with 413.</summary>
    public static async Task<ReadOnlyMemory<byte>> ReadBodyAsync(this HttpContext context)
    {
        var declared = context.Request.ContentLength ?? 0;
        RefuseIfTooLarge(context, declared);
        var start = new MemoryStream(declared <= LargeBytes ? (int)declared : 0);
        var isWhole = declared <= LargeBytes && await CopyAsync(context, start, stopAbove: LargeBytes);
        return isWhole ? Contents(start) : await ReadLargeAsync(context, start);
    }

    /// <summary>Lets the next large request in before this one has been answered.</summary>
    public static void ReleaseBody(this HttpContext context) => LargeBodies.Release(context);

    private static ReadOnlyMemory<byte> Contents(MemoryStream stream) =>
        stream.GetBuffer().AsMemory(0, (int)stream.Length);

    private static async Task<ReadOnlyMemory<byte>> ReadLargeAsync(HttpContext context, MemoryStream start)
    {
        var large = context.RequestServices.GetRequiredService<LargeBodies>();
        using var upload = await large.BeginUploadAsync(context);
        await using var file = TryCreateTemporaryFile();
        if (file is null)
        {
            await large.ReserveMemoryAsync(context);
            await CopyAsync(context, start);
            return Contents(start);
        }

        await WriteAsync(file, Contents(start));
        await CopyAsync(context, file);
        await large.ReserveMemoryAsync(context);
        var body = new byte[file.Length];
        file.Position = 0;
        await file.ReadExactlyAsync(body, context.RequestAborted);
        return body;
    }

    /// <summary>Gives null where there is no folder to write in, as in a container with a read-only root.</summary>
    private static FileStream? TryCreateTemporaryFile()
    {
        try
        {
            var path = Path.GetTempFileName();
            var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
            File.Delete(path); // The system then frees it however the process ends.
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Gives false if it stopped short of the body's end.</summary>
    private static async Task<bool> CopyAsync(HttpContext context, Stream target, long stopAbove = long.MaxValue)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BufferBytes);
        var length = target.Length;
        while (length <= stopAbove)
        {
            var count = await ReadAsync(context, buffer.Memory);
            if (count == 0)
            {
                return true;
            }

            length += count;
            RefuseIfTooLarge(context, length);
            await WriteAsync(target, buffer.Memory[..count]);
        }

        return false;
    }

    private static async ValueTask<int> ReadAsync(HttpContext context, Memory<byte> buffer)
    {
        try
        {
            return await context.Request.Body.ReadAsync(buffer, context.RequestAborted);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException) // gzip's; Brotli's
        {
            throw new ProblemException(Problems.Of(
                StatusCodes.Status400BadRequest,
                "The body is cut short, or is not compressed as its Content-Encoding says. "
                + "Send it whole, or leave that header out."));
        }
    }

    private static async ValueTask WriteAsync(Stream target, ReadOnlyMemory<byte> bytes)
    {
        try
        {
            await target.WriteAsync(bytes);
        }
        catch (IOException)
        {
            throw new ProblemException(Problems.Unavailable(
                "The service's temporary folder has no room for so large a body. Send it again shortly."));
        }
    }

    private static void RefuseIfTooLarge(HttpContext context, long length)
    {
        var limit = context.RequestServices.GetRequiredService<Limits>().BodyBytes;
        if (length > limit)
        {
            throw new ProblemException(Problems.Of(
                StatusCodes.Status413PayloadTooLarge,
                $"The body is larger than the limit of {limit} bytes. "
                + $"Give equal times once with a count, or raise {Limits.Setting(nameof(Limits.BodyBytes))}."));
        }
    }
}
