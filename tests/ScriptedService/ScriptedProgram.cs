using Lifebound.Api;
using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Submitting;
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

    public static void MapFeatures(IEndpointRouteBuilder root, RouteGroupBuilder v1)
    {
        Program.MapFeatures(root, v1);
        v1.MapPost("/scripted", async (HttpContext context, JobSubmitter submitter) =>
        {
            var request = await context.ReadBodyAsync();
            var script = Script.Read(request);
            var submission = new Submission(ScriptedKind.Kind, request, Seed: 7, script.Work, script.Prepare);
            return await submitter.SubmitAsync(context, submission);
        });
    }
}
