using Lifebound.Api;
using Lifebound.Api.Jobs;
using Lifebound.Api.Platform;

namespace Lifebound.ScriptedService;

internal static class ScriptedProgram
{
    public const string Route = "/v1/scripted";

    public static Task<int> Main(string[] args) => Launcher.RunAsync(args, AddFeatures, MapFeatures);

    public static void AddFeatures(WebApplicationBuilder builder)
    {
        Program.AddFeatures(builder);
        builder.Services.AddSingleton<IJobKind, ScriptedKind>();
    }

    public static void MapFeatures(RouteGroupBuilder v1)
    {
        Program.MapFeatures(v1);
        v1.MapPost("/scripted", async (HttpContext context, JobSubmitter submitter) =>
            await submitter.SubmitAsync(context, ScriptedKind.Kind, await context.ReadBodyAsync(), seed: 7));
    }
}
