using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Primitives;

namespace Lifebound.Api.Platform;

/// <summary>Marks the routes that need a key when the service has any.</summary>
internal sealed class NeedsKeyMetadata;

/// <summary>
/// Decides who may call: keys if there are any, and otherwise only callers that a web page cannot have sent.
/// </summary>
internal sealed class Access(RequestDelegate next, Settings settings)
{
    private static readonly StringValues PageChallenges =
        new(["Bearer", "Basic realm=\"Lifebound: give your key as the password\""]);

    private readonly (string Name, byte[] Hash)[] keys =
        [.. settings.ApiKeys.Select(key => (key.Key, Hash(key.Value)))];
    private readonly string[] allowedHosts =
        settings.AllowedHosts.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public Task InvokeAsync(HttpContext context) => Refusal(context)?.ExecuteAsync(context) ?? next(context);

    private ProblemResult? Refusal(HttpContext context)
    {
        var request = context.Request;
        if (keys.Length == 0 && !IsOwnHost(request.Host.Host))
        {
            return Problems.Of(
                StatusCodes.Status400BadRequest,
                $"Without keys the service does not answer to the name {request.Host.Host}. "
                + "Call it as localhost, set a key, or add the name to Lifebound__AllowedHosts.");
        }

        // A browser adds a remembered password by itself, but a page has to know a bearer key to send it.
        var (scheme, key) = Credentials(request);
        if (!(keys.Length > 0 && scheme == "bearer") && IsCrossSiteWrite(request))
        {
            return Problems.Of(
                StatusCodes.Status403Forbidden, "A page from another site may not create, cancel or delete jobs.");
        }

        if (keys.Length == 0 || context.GetEndpoint()?.Metadata.GetMetadata<NeedsKeyMetadata>() is null)
        {
            return null;
        }

        if (NameOf(key) is { } name)
        {
            context.Features.Set(new KeyHolder(name));
            return null;
        }

        // A Basic challenge makes a browser ask for the key, which suits a report but would get in the way of Swagger
        // UI's calls.
        var isPage = request.Headers["Sec-Fetch-Mode"] == "navigate"
            || request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal);
        context.Response.Headers.WWWAuthenticate = isPage ? PageChallenges : "Bearer";
        return Problems.Of(
            StatusCodes.Status401Unauthorized,
            $"{(key.Length == 0 ? "This route needs a key" : "That key is not known")}. "
            + "Send one as Authorization: Bearer <key>.");
    }

    /// <summary>
    /// Compares digests, and with every key, so that the time taken tells nothing of a key, its length or its place.
    /// </summary>
    private string? NameOf(string key)
    {
        var hash = Hash(key);
        string? found = null;
        foreach (var candidate in keys)
        {
            found = CryptographicOperations.FixedTimeEquals(candidate.Hash, hash) ? candidate.Name : found;
        }

        return found;
    }

    /// <summary>
    /// Guards against DNS rebinding, in which a public name is pointed at this service. Addresses and bare names cannot
    /// be.
    /// </summary>
    private bool IsOwnHost(string host) =>
        host.Length == 0
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || allowedHosts.Any(allowed => allowed == "*" || allowed.Equals(host, StringComparison.OrdinalIgnoreCase))
        || (IPAddress.TryParse(host, out var address)
            ? settings.AllowAnonymous || IPAddress.IsLoopback(address)
            : settings.AllowAnonymous && !host.Contains('.'));

    private static bool IsCrossSiteWrite(HttpRequest request)
    {
        if (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
        {
            return false;
        }

        return (string?)request.Headers["Sec-Fetch-Site"] is { } site
            ? site is not ("same-origin" or "none")
            : (string?)request.Headers.Origin is { } origin
                && !origin.EndsWith($"://{request.Host.Value}", StringComparison.OrdinalIgnoreCase);
    }

    private static (string Scheme, string Key) Credentials(HttpRequest request)
    {
        var parts = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        if (parts is not [var scheme, var value])
        {
            return ("", "");
        }

        scheme = scheme.ToLowerInvariant();
        var decoded = new byte[value.Length];
        return (scheme, scheme switch
        {
            "bearer" => value,
            "basic" when Convert.TryFromBase64String(value, decoded, out var length) =>
                Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)[^1],
            _ => "",
        });
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}

internal sealed record KeyHolder(string Name);

internal static class Callers
{
    /// <summary>The name of the request's key, which owns its jobs; empty on a service without keys.</summary>
    public static string Caller(this HttpContext context) => context.Features.Get<KeyHolder>()?.Name ?? "";
}
