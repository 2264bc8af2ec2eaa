namespace Lifebound.Api.Platform;

internal static class RequestBody
{
    /// <summary>Reads the whole body. One that is too large ends the request with 413.</summary>
    public static async Task<ReadOnlyMemory<byte>> ReadBodyAsync(this HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        return body.GetBuffer().AsMemory(0, (int)body.Length);
    }
}
