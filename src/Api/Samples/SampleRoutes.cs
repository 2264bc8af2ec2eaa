using Lifebound.Api.Platform;
using Lifebound.Api.Samples.Import;
using Lifebound.Api.Wire;

namespace Lifebound.Api.Samples;

internal static class SampleRoutes
{
    public static void AddSamples(this WebApplicationBuilder builder) =>
        builder.Services.ConfigureSwaggerGen(options => options.OperationFilter<ImportDescription>());

    public static void MapSamples(this RouteGroupBuilder v1)
    {
        var samples = v1.MapGroup("/samples").WithTags("Samples");
        samples.MapPost("/import", ImportAsync)
            .WithName(ImportDescription.OperationId)
            .WithSummary("Read a CSV, TSV, text or xlsx file as a sample")
            .WithDescription("The layout is guessed from the file, and `read` says how. The options override the guesses.")
            .Produces<ImportResult>()
            .ProducesProblems(400, 413, 422);
    }

    private static async Task<IResult> ImportAsync(HttpContext context, Limits limits)
    {
        var (file, options) = await Upload.ReadAsync(context);
        return WireJson.Ok(SampleImporter.Import(file, options, limits));
    }
}
