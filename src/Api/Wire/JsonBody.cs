using System.Text;
using System.Text.Unicode;
using Lifebound.Api.Platform;
using Lifebound.Domain.Checks;
using Microsoft.Net.Http.Headers;

namespace Lifebound.Api.Wire;

/// <summary>The body of a route, which describes a request to the library.</summary>
internal interface IRequestBody<out TRequest>
{
    /// <summary>
    /// Never fails: what cannot be mapped is reported to <paramref name="mapping"/>, and a stand-in takes its place.
    /// </summary>
    TRequest ToDomain(Mapping mapping);
}

/// <summary>Reads JSON request bodies.</summary>
internal static class JsonBody
{
    /// <summary>Gives the body's text in UTF-8, unparsed.</summary>
    public static async Task<ReadOnlyMemory<byte>> ReadJsonTextAsync(this HttpContext context)
    {
        CheckMediaType(context.Request.ContentType);
        var body = await context.ReadBodyAsync();
        var text = ToUtf8(body);
        return Utf8.IsValid(text.Span) ? text : throw NotText(body.Span, context.Request.Headers.ContentEncoding);
    }

    /// <summary>
    /// Gives the body and the text to store for it, or ends the request with a problem that points at every fault of
    /// form.
    /// </summary>
    public static (TBody Body, ReadOnlyMemory<byte> Json) Parse<TBody>(ReadOnlyMemory<byte> sent, Limits limits)
    {
        var json = JsonFormCheck.Run(sent, WireJson.Options.GetTypeInfo(typeof(TBody)), limits);
        return (WireJson.Read<TBody>(json.Span), json);
    }

    /// <summary>
    /// What curl and browsers declare by default passes too: the body itself shows whether it is JSON.
    /// </summary>
    private static void CheckMediaType(string? contentType)
    {
        if (string.IsNullOrEmpty(contentType))
        {
            return;
        }

        var type = MediaTypeHeaderValue.TryParse(contentType, out var parsed)
            ? parsed.MediaType.ToString().ToLowerInvariant()
            : "";
        if (type is not ("application/json" or "text/json" or "text/plain" or "application/x-www-form-urlencoded")
            && !type.EndsWith("+json", StringComparison.Ordinal))
        {
            throw Refusal.Of(
                StatusCodes.Status415UnsupportedMediaType,
                "",
                $"This route takes application/json, not {Spelling.Quote(contentType)}. "
                + "To read a data file, post it to /v1/samples/import.");
        }
    }

    private static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> body)
    {
        if (UnicodeText.Detect(body.Span) is not var (encoding, mark))
        {
            return body;
        }

        return encoding == Encoding.UTF8 ? body[mark..] : Encoding.UTF8.GetBytes(encoding.GetString(body.Span[mark..]));
    }

    /// <param name="coding">A Content-Encoding that is still there once the known ones have been undone.</param>
    private static ProblemException NotText(ReadOnlySpan<byte> body, string? coding)
    {
        if (coding is not (null or "" or "identity"))
        {
            return Refusal.Of(
                StatusCodes.Status415UnsupportedMediaType,
                "",
                $"The Content-Encoding {Spelling.Quote(coding)} is not supported. Use gzip, deflate, br or none.");
        }

        var detail = body is [0x1F, 0x8B, ..]
            ? "The body is compressed with gzip. Say so with the header Content-Encoding: gzip."
            : "The body is neither UTF-8 nor UTF-16 text. Save it as UTF-8.";
        return Refusal.Of(StatusCodes.Status400BadRequest, "", detail);
    }
}
