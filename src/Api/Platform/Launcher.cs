using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;

namespace Lifebound.Api.Platform;

/// <summary>The command line.</summary>
internal static class Launcher
{
    private const string Usage = $"""
        Lifebound: reliability inference from small, censored samples, over HTTP.

        lifebound [--urls URL] [--Lifebound:SETTING VALUE]...   run the service, by default on {Listening.DefaultUrl}
        lifebound --check-health [--urls URL]                   exit with 0 if the service there is ready
        lifebound --version

        Open the URL in a browser to try every route, or /app under it to analyse a file.
        Settings also come from the environment:

          Lifebound__DataDirectory      where SQLite keeps the jobs
          ConnectionStrings__Postgres   keep them in PostgreSQL instead
          Lifebound__Role               all, api or worker
          Lifebound__ApiKeys__<name>    a key; needed to listen beyond loopback
          Lifebound__Limits__<name>     a limit; docs/deployment.md lists these and the other settings
        """;

    public static async Task<int> RunAsync(
        string[] args, Action<WebApplicationBuilder> addFeatures, FeatureRoutes mapFeatures)
    {
        switch (args)
        {
            case ["--help" or "-h" or "-?" or "help", ..]:
                Console.WriteLine(Usage);
                return 0;
            case ["--version", ..]:
                Console.WriteLine(Product.Version);
                return 0;
            case ["--check-health", .. var rest]:
                return await Listening.IsReadyAsync(CreateBuilder(rest).Configuration) ? 0 : 1;
        }

        try
        {
            var builder = CreateBuilder(args);
            addFeatures(builder);
            await using var app = builder.Build();
            app.UsePlatform(mapFeatures);
            var lifetime = app.Lifetime;
            try
            {
                await app.StartAsync();
                await app.WaitForShutdownAsync();
                return 0;
            }
            finally
            {
                // After a failed start, the services that did start then end without complaint.
                lifetime.StopApplication();
            }
        }
        catch (Exception error) when (Explain(error) is { } reason)
        {
            await Console.Error.WriteLineAsync($"Lifebound cannot start.\n{reason}");
            return 1;
        }
    }

    /// <summary>
    /// The message for a failure to start that the operator can mend, or null for any other exception.
    /// </summary>
    public static string? Explain(Exception error) => error switch
    {
        StartupException => error.Message,
        IOException { InnerException: AddressInUseException } =>
            $"--urls: {error.Message} Stop what listens there, or choose another port.",
        SocketException { SocketErrorCode: SocketError.AddressNotAvailable or SocketError.AccessDenied } =>
            $"--urls: cannot listen there: {error.Message}",
        _ => null,
    };

    // An installed tool runs from anywhere, so its settings file is looked for beside it. Settings are read once.
    private static WebApplicationBuilder CreateBuilder(string[] args) =>
        WebApplication.CreateBuilder(new WebApplicationOptions
        {
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
            ContentRootPath = AppContext.BaseDirectory,
        });
}
