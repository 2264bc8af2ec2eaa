using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Lifebound.Api.Platform;

/// <summary>Where the service listens.</summary>
internal static class Listening
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public static void Listen(this WebApplicationBuilder builder, Settings settings)
    {
        var urls = Urls(builder.Configuration);
        if (urls.FirstOrDefault(url => !IsUrl(url)) is { } bad)
        {
            throw new StartupException($"--urls has \"{bad}\", but must be a URL such as {DefaultUrl}.");
        }

        if (urls is [DefaultUrl] && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;

            // RequestBody enforces the limit. Kestrel's own would drop the connection, and a caller still sending would
            // miss the 413.
            kestrel.Limits.MaxRequestBodySize = null;
        });

        // Checked at the socket, so that it holds for every way of configuring an address.
        var loopbackOnly = settings.ApiKeys.Count == 0 && !settings.AllowAnonymous;
        builder.Services.Configure<SocketTransportOptions>(transport => transport.CreateBoundListenSocket = endpoint =>
            loopbackOnly && endpoint is IPEndPoint address && !IPAddress.IsLoopback(address.Address)
                ? throw new StartupException(
                    $"--urls: {address} can be reached from other machines, and no key is set. Listen on 127.0.0.1, "
                    + "set Lifebound__ApiKeys__<name>, or set Lifebound__AllowAnonymous=true.")
                : SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint));
    }

    /// <summary>
    /// Asks the service that the same settings describe whether it is ready; container images have no curl.
    /// </summary>
    public static async Task<bool> IsReadyAsync(IConfiguration configuration)
    {
        try
        {
            var address = BindingAddress.Parse(Urls(configuration)[0]);
            var isOwnAddress = IPAddress.TryParse(address.Host, out var ip)
                && !ip.Equals(IPAddress.Any)
                && !ip.Equals(IPAddress.IPv6Any);
            var host = isOwnAddress ? address.Host : "localhost";
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            client.Timeout = TimeSpan.FromSeconds(8);
            using var answer = await client.GetAsync(new Uri($"{address.Scheme}://{host}:{address.Port}/health/ready"));
            return answer.IsSuccessStatusCode;
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException or FormatException or SocketException)
        {
            return false;
        }
    }

    private static string[] Urls(IConfiguration configuration)
    {
        string[] Split(string key) =>
            (configuration[key] ?? "")
                .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] ports =
        [
            .. Split("http_ports").Select(port => $"http://*:{port}"),
            .. Split("https_ports").Select(port => $"https://*:{port}"),
        ];
        return Split("urls") is { Length: > 0 } urls ? urls : ports.Length > 0 ? ports : [DefaultUrl];
    }

    private static bool IsUrl(string url) =>
        url.StartsWith("http://unix:/", StringComparison.Ordinal)
        || (Uri.TryCreate(
            url.Replace("://*", "://any", StringComparison.Ordinal).Replace("://+", "://any", StringComparison.Ordinal),
            UriKind.Absolute,
            out var uri)
            && uri is { Scheme: "http" or "https", PathAndQuery: "/" });
}
