namespace Lifebound.Api.Platform;

internal static class Launcher
{
    public static async Task<int> RunAsync(string[] args, Action<WebApplicationBuilder> addFeatures, Action<RouteGroupBuilder> mapFeatures)
    {
        var builder = WebApplication.CreateBuilder(args);
        addFeatures(builder);
        var app = builder.Build();
        mapFeatures(app.UsePlatform());
        await app.RunAsync();
        return 0;
    }
}
