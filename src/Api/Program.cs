using Lifebound.Api.App;
using Lifebound.Api.Families;
using Lifebound.Api.Jobs;
using Lifebound.Api.Lifetime;
using Lifebound.Api.Platform;
using Lifebound.Api.Reports;
using Lifebound.Api.Samples;
using Lifebound.Api.StressStrength;
using Lifebound.Api.Wire;

namespace Lifebound.Api;

/// <summary>The service's table of contents.</summary>
internal sealed class Program
{
    public static Task<int> Main(string[] args) => Launcher.RunAsync(args, AddFeatures, MapFeatures);

    public static void AddFeatures(WebApplicationBuilder builder)
    {
        var settings = builder.AddPlatform();
        builder.AddJobs(settings);
        builder.AddWire();
        builder.AddLifetime();
        builder.AddStressStrength();
        builder.AddSamples();
        builder.AddReports();
        builder.Services.AddHostedService<WarmUp>();
    }

    public static void MapFeatures(IEndpointRouteBuilder root, RouteGroupBuilder v1)
    {
        root.MapApp();
        v1.MapJobKinds();
        v1.MapSamples();
        v1.MapFamilies();
        v1.MapJobs();
        v1.MapReports();
    }
}
