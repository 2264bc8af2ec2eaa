using Lifebound.Api.Platform;
using Microsoft.Net.Http.Headers;

namespace Lifebound.Api.Jobs;

/// <summary>A caller's name for a request. The header's standard quotes it and most clients do not.</summary>
internal sealed record IdempotencyKey(string AsSent)
{
    public const string Header = "Idempotency-Key";
    public const int Longest = 255;

    public string Value => IsQuoted ? HeaderUtilities.UnescapeAsQuotedString(AsSent).ToString() : AsSent;

    public string Quoted => IsQuoted ? AsSent : HeaderUtilities.EscapeAsQuotedString(AsSent).ToString();

    private bool IsQuoted => AsSent is ['"', .., '"'];

    /// <summary>The request's key, or null if it has none. A bad one ends the request with 400.</summary>
    public static IdempotencyKey? Of(HttpRequest request)
    {
        var key = new IdempotencyKey(request.Headers[Header].ToString());
        if (key.AsSent.AsSpan().ContainsAnyExceptInRange(' ', '~') || key.Value.Length > Longest)
        {
            throw new ProblemException(Problems.Of(
                StatusCodes.Status400BadRequest,
                $"{Header} must be at most {Longest} printable ASCII characters. A UUID will do."));
        }

        return key.Value.Length > 0 ? key : null;
    }
}
