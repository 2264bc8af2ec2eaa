using Lifebound.Api.Jobs;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>Gives a job that is fetched by its id the type of result that its <c>kind</c> implies.</summary>
internal sealed class ResultsByKind(IEnumerable<IJobKind> kinds) : IDocumentFilter
{
    private const string OtherJob = "OtherJob";

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var schemas = context.SchemaRepository.Schemas;
        var idOfKind = kinds.OfType<IRoutedJobKind>().ToDictionary(kind => kind.Name, kind => IdOf(kind.JobType));
        var anyJob = (OpenApiSchema)schemas[IdOf(typeof(Job<AnyResult>))];

        var otherJob = (OpenApiSchema)anyJob.CreateShallowCopy();
        otherJob.Description = "A job of a kind that a later version has added.";
        Restrict(otherJob, kind => kind.Not = new OpenApiSchema { Pattern = PatternOf(idOfKind.Keys) });
        swaggerDoc.AddComponent(OtherJob, otherJob);

        // NSwag knows no unions and takes the first choice for all, so that is the one that fits any job.
        anyJob.OneOf = [Reference(OtherJob)];
        foreach (var same in idOfKind.GroupBy(kind => kind.Value, kind => kind.Key))
        {
            Restrict((OpenApiSchema)schemas[same.Key], kind => kind.Pattern = PatternOf(same));
            anyJob.OneOf.Add(Reference(same.Key));
        }

        anyJob.Discriminator = new OpenApiDiscriminator
        {
            PropertyName = "kind",
            Mapping = idOfKind.ToDictionary(kind => kind.Key, kind => Reference(kind.Value)),
        };

        string IdOf(Type type) =>
            ((OpenApiSchemaReference)context.SchemaGenerator.GenerateSchema(type, context.SchemaRepository))
            .Reference.Id!;

        OpenApiSchemaReference Reference(string id) => new(id, swaggerDoc);
    }

    /// <summary>
    /// An enum would do as well, but would turn the text that generated clients have into a new type.
    /// </summary>
    private static string PatternOf(IEnumerable<string> kinds) => $"^({string.Join('|', kinds)})$";

    /// <summary>A job with no result yet must still fit exactly one choice.</summary>
    private static void Restrict(OpenApiSchema job, Action<OpenApiSchema> restrict)
    {
        var kind = (OpenApiSchema)job.Properties!["kind"].CreateShallowCopy();
        restrict(kind);
        job.Properties["kind"] = kind;
    }
}
