using System.Text.Encodings.Web;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace Lifebound.Api.Platform;

/// <summary>Adds the features' routes. Those in <paramref name="v1"/> need a key and count towards its rate.</summary>
internal delegate void FeatureRoutes(IEndpointRouteBuilder root, RouteGroupBuilder v1);

internal static partial class PlatformSetup
{
    private const string RatePolicy = "key";
    private const int BurstSeconds = 5;

    public static Settings AddPlatform(this WebApplicationBuilder builder)
    {
        var settings = Settings.Read(builder.Configuration);
        var services = builder.Services;
        services.AddSingleton(settings).AddSingleton(settings.Limits);
        builder.Listen(settings);
        builder.AddObservability(settings);
        services.AddApiDescription();
        services.AddRateLimiter(limiter => LimitRate(limiter, settings.Limits));
        services.AddSingleton<LargeBodies>().AddRequestDecompression();

        // Or a compressed file that is cut short would pass for a shorter one.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);

        // Docker kills after 10 s.
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(8));
        services.ConfigureHttpJsonOptions(
            json => json.SerializerOptions.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        return settings;
    }

    /// <summary>Sets up the pipeline.</summary>
    public static void UsePlatform(this WebApplication app, FeatureRoutes mapFeatures)
    {
        app.UseMiddleware<PathPrefix>();
        app.UseRequestLog();
        app.UseMiddleware<Failures>();
        app.UseRouting();
        app.UseMiddleware<Access>();
        app.UseRateLimiter();
        app.UseRequestDecompression();
        app.MapOperations();
        if (app.Services.GetRequiredService<Settings>().Role != Role.Worker)
        {
            app.UseApiDescription();
            var v1 = app.MapGroup("/v1")
                .WithMetadata(new NeedsKeyMetadata())
                .RequireRateLimiting(RatePolicy)
                .ProducesProblems(401, 429);
            mapFeatures(app, v1);
            app.Lifetime.ApplicationStarted.Register(() => app.LogPages());
        }
    }

    private static void LogPages(this WebApplication app)
    {
        var root = app.Urls.FirstOrDefault() + app.Services.GetRequiredService<Settings>().PathBase.TrimEnd('/');
        LogPages(app.Logger, root);
    }

    [LoggerMessage(LogLevel.Information, "Open {Root}/app to analyse a file, or /swagger to try every route")]
    private static partial void LogPages(ILogger log, string root);

    private static void LimitRate(RateLimiterOptions limiter, Limits limits)
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = BurstSeconds * limits.RequestsPerSecond,
            TokensPerPeriod = limits.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        var tooFast = Problems.Of(
            StatusCodes.Status429TooManyRequests,
            $"This key has passed its {limits.RequestsPerSecond} requests a second. Slow down, use Prefer: wait "
            + $"in place of polling, or raise {Limits.Setting(nameof(Limits.RequestsPerSecond))}.");
        var refusal = tooFast with { RetryAfter = bucket.ReplenishmentPeriod };
        limiter.AddPolicy(
            RatePolicy, context => RateLimitPartition.GetTokenBucketLimiter(context.Caller(), _ => bucket));
        limiter.OnRejected = (rejected, _) => new ValueTask(refusal.ExecuteAsync(rejected.HttpContext));
    }
}
