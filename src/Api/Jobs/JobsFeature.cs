namespace Lifebound.Api.Jobs;

internal static class JobsFeature
{
    public static void AddJobs(this WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<JobReader>().AddSingleton<JobSubmitter>().AddSingleton<JobDocuments>();

    public static void MapJobs(this RouteGroupBuilder v1) =>
        v1.MapGet("/jobs/{id}", async (HttpContext context, string id, JobReader reader, JobDocuments documents) =>
            await reader.FindAsync(context, id) is { } job ? Results.Ok(documents.Whole(job)) : JobReader.NotFound(id));
}
