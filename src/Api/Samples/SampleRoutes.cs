using Lifebound.Api.Jobs.Submitting;
using Lifebound.Api.Platform;
using Lifebound.Api.Samples.Import;
using Lifebound.Api.Wire;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain;
using Lifebound.Inference;

namespace Lifebound.Api.Samples;

internal static class SampleRoutes
{
    public static void AddSamples(this WebApplicationBuilder builder) =>
        builder.Services.ConfigureSwaggerGen(options => options.OperationFilter<ImportDescription>());

    public static void MapSamples(this RouteGroupBuilder v1)
    {
        var samples = v1.MapGroup("/samples").WithTags("Samples");
        samples
            .MapPost("/import", ImportAsync)
            .WithName(ImportDescription.OperationId)
            .WithSummary("Read a CSV, TSV, text or Excel file as a sample")
            .WithDescription("The layout is guessed, and `read` says how. The options override the guesses.")
            .Produces<ImportResult>()
            .ProducesProblems(400, 413, 422);
        samples
            .MapPost("/simulate", SimulateAsync)
            .WithName("simulateSample")
            .WithSummary("Simulate a sample from a model and a test design")
            .AcceptsJson<SimulationBody>()
            .Produces<SimulatedSample>()
            .ProducesProblems(400, 413, 415, 422);
    }

    private static async Task<IResult> SimulateAsync(HttpContext context, Limits limits, RequestWork requestWork)
    {
        var json = await context.ReadJsonTextAsync();
        return await requestWork.RunAsync(
            context.Caller(), Effort.Samples, _ => Simulate(json, limits), context.RequestAborted);
    }

    private static async Task<IResult> ImportAsync(HttpContext context, Limits limits, RequestWork requestWork)
    {
        var (file, options) = await Upload.ReadAsync(context);
        return await requestWork.RunAsync(
            context.Caller(), Effort.Samples, _ => Import(file, options, limits), context.RequestAborted);
    }

    private static IResult Simulate(ReadOnlyMemory<byte> json, Limits limits)
    {
        var mapping = new Mapping();
        var limitChecks = new LimitChecks(limits);
        var (model, design, seed) = JsonBody.Parse<SimulationBody>(json, limits).Body.ToDomain(mapping);
        limitChecks.Check(design, "/design");
        Refusal.IfAny(mapping.With(Analysis.CheckForm(model, design).Concat(limitChecks.Faults)));
        try
        {
            return WireJson.Ok(new SimulatedSample(SampleBody.From(Analysis.Simulate(model, design, seed))));
        }
        catch (RefusedException refusal)
        {
            throw Refusal.Of(StatusCodes.Status422UnprocessableEntity, refusal.Faults);
        }
    }

    private static IResult Import(ReadOnlyMemory<byte> file, ImportOptions options, Limits limits)
    {
        var (imported, refusal) = SampleImporter.Import(file, options, limits);
        if (imported is not null)
        {
            return WireJson.Ok(ImportResult.From(imported));
        }

        var problem = ImportProblem.From(refusal!);
        return TypedResults.Json(problem, WireJson.Options, Problems.ContentType, problem.Status);
    }
}
