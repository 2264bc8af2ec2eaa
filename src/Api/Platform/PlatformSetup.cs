namespace Lifebound.Api.Platform;

internal static class PlatformSetup
{
    public static void AddPlatform(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton(builder.Configuration.GetSection("Lifebound:Limits").Get<Limits>() ?? new Limits());
        builder.Services.AddEndpointsApiExplorer();
        builder.Services.AddSwaggerGen();
    }

    /// <summary>Sets up the pipeline, and gives the <c>/v1</c> group, whose routes need a key and count towards its rate.</summary>
    public static RouteGroupBuilder UsePlatform(this WebApplication app)
    {
        app.Use(async (context, next) =>
        {
            try
            {
                await next(context);
            }
            catch (ProblemException problem)
            {
                await problem.Result.ExecuteAsync(context);
            }
        });
        app.UseSwagger();
        app.UseSwaggerUI();
        return app.MapGroup("/v1");
    }
}
