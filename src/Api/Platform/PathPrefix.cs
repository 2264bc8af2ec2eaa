using System.Text.RegularExpressions;

namespace Lifebound.Api.Platform;

/// <summary>Sets <c>Request.PathBase</c> to the prefix under which a proxy publishes the service.</summary>
internal sealed partial class PathPrefix(RequestDelegate next, Settings settings)
{
    public const string Header = "X-Forwarded-Prefix";

    private readonly PathString configured = new(settings.PathBase.TrimEnd('/'));

    /// <summary>Only plain segments pass, so a prefix can turn no link into markup or another site's address.</summary>
    public static bool IsValid(string prefix) => PlainSegments().IsMatch(prefix);

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (configured.HasValue)
        {
            // The proxy may have taken the prefix off or left it on.
            request.PathBase = configured;
            if (request.Path.StartsWithSegments(configured, out var rest))
            {
                request.Path = rest.HasValue ? rest : "/";
            }
        }
        else if (request.Headers[Header] is [{ } forwarded] && IsValid(forwarded))
        {
            // It shapes only the links in this caller's own answer, so any sender may be believed.
            request.PathBase = new PathString(forwarded.TrimEnd('/'));
        }

        return next(context);
    }

    [GeneratedRegex(@"^(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?\z")]
    private static partial Regex PlainSegments();
}
