using System.Globalization;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;
using Serilog.Settings.Configuration;

namespace Lifebound.Api.Platform;

/// <summary>Logs, metrics, traces and health.</summary>
internal static class Observability
{
    /// <summary>The name of the service's own meter and activity source.</summary>
    public const string SourceName = "Lifebound";

    public static void AddObservability(this WebApplicationBuilder builder, Settings settings)
    {
        builder.Logging.ClearProviders();
        var logger = CreateLogger(builder.Configuration, settings.LogFormat);
        builder.Services.AddSerilog(logger, dispose: true).AddSingleton<Serilog.ILogger>(logger);
        builder.Services.AddHealthChecks();

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService(
                    builder.Configuration["OTEL_SERVICE_NAME"] ?? "lifebound", serviceVersion: Product.Version))
            .WithMetrics(metrics => metrics
                .AddMeter(SourceName, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        foreach (var name in (string[])["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "OTEL_EXPORTER_OTLP_ENDPOINT"])
        {
            if (builder.Configuration[name] is { Length: > 0 } endpoint)
            {
                if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
                {
                    throw new StartupException($"{name} must be a URL such as http://localhost:4317.");
                }

                telemetry.WithTracing(tracing => tracing
                    .AddSource(SourceName)
                    .AddAspNetCoreInstrumentation(requests => requests.Filter = context => !IsProbe(context))
                    .AddOtlpExporter());
                break;
            }
        }
    }

    /// <summary>Logs the method, path and status of each request; never a header, a query or a body.</summary>
    public static void UseRequestLog(this WebApplication app) => app.UseSerilogRequestLogging(options =>
    {
        options.Logger = app.Services.GetRequiredService<Serilog.ILogger>();
        options.MessageTemplate = "{RequestMethod} {RequestPath} answered {StatusCode} in {Elapsed:0.0} ms";
        options.GetLevel = (context, _, _) => IsProbe(context) ? LogEventLevel.Debug : LogEventLevel.Information;
    });

    public static void MapOperations(this WebApplication app)
    {
        app.MapHealthChecks(
            "/health/live", new HealthCheckOptions { Predicate = _ => false, ResponseWriter = WriteHealthAsync });
        app.MapHealthChecks("/health/ready", new HealthCheckOptions { ResponseWriter = WriteHealthAsync });
        app.MapPrometheusScrapingEndpoint("/metrics");
    }

    private static bool IsProbe(HttpContext context) =>
        context.Request.Path.StartsWithSegments("/health") || context.Request.Path == "/metrics";

    private static Task WriteHealthAsync(HttpContext context, HealthReport report) =>
        report.Status == HealthStatus.Healthy
            ? context.Response.WriteAsJsonAsync(new { status = "healthy" })
            : Problems.Unavailable("The job store is out of reach or read-only, or the service is shutting down.")
                .ExecuteAsync(context);

    private static Serilog.Core.Logger CreateLogger(IConfiguration configuration, LogFormat format)
    {
        var log = new LoggerConfiguration()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.Hosting.Lifetime", LogEventLevel.Information)
            .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
            .MinimumLevel.Override("System", LogEventLevel.Warning)
            .Enrich.FromLogContext()
            .Filter.ByExcluding(entry => entry.Exception is { } error && Launcher.Explain(error) is not null);
        try
        {
            log.ReadFrom.Configuration(configuration, new ConfigurationReaderOptions(typeof(Log).Assembly));
        }
        catch (InvalidOperationException error)
        {
            throw new StartupException($"Serilog__MinimumLevel: {error.Message}");
        }

        return (format == LogFormat.Json
            ? log.WriteTo.Console(new RenderedCompactJsonFormatter())
            : log.WriteTo.Console(formatProvider: CultureInfo.InvariantCulture)).CreateLogger();
    }
}
