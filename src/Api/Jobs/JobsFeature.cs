using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Jobs.Submitting;
using Lifebound.Api.Platform;
using Microsoft.OpenApi;

namespace Lifebound.Api.Jobs;

internal static class JobsFeature
{
    public static void AddJobs(this WebApplicationBuilder builder, Settings settings)
    {
        var services = builder.Services;
        services.AddSingleton<JobStore>().AddSingleton<StepStore>().AddSingleton<Backlog>();
        services.AddSingleton<JobReader>().AddSingleton<JobEndings>().AddSingleton<JobDocuments>();
        services.AddSingleton<JobSubmitter>().AddSingleton<RequestWork>();
        services.AddSingleton<StepRunner>().AddSingleton<StepWorker>().AddSingleton<OpenedWork>();
        services.AddSingleton<Cores>().AddSingleton<ComputeThreads>();
        services.AddSingleton<JobTelemetry>();
        services.AddSingleton<IKnownFailure, StoreFailureHandler>();
        services.AddHealthChecks().AddCheck<StoreHealth>("store");

        // Hosted services start in this order: the store, then its listener, then the queue.
        services.AddHostedService<StoreUpkeep>();
        if (settings.Postgres is null)
        {
            services.AddSingleton<Database, SqliteDatabase>();
        }
        else
        {
            services.AddSingleton(_ => PostgresDatabase.CreateSource(settings.Postgres));
            services.AddSingleton<Database, PostgresDatabase>();
            services.AddHostedService<PostgresListener>();
        }

        StepQueue.AddTo(services, settings);
        services.ConfigureSwaggerGen(swagger =>
        {
            swagger.OperationFilter<JobOperationFilter>();
            swagger.SchemaFilter<JobSchemaFilter>();
            swagger.MapType<AnyResult>(() =>
                new OpenApiSchema { Type = JsonSchemaType.Object, AdditionalProperties = new OpenApiSchema() });
        });
    }
}
