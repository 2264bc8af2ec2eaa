using Lifebound.Api.Platform;
using Lifebound.Api.Reports.Pages;

namespace Lifebound.Api.App;

/// <summary>Serves the page at <c>/app</c>. It is static, holds no data, and calls the API like any client.</summary>
internal static class AppRoutes
{
    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".csv"] = "text/csv; charset=utf-8",
    };

    /// <summary>The report's own style is let in because the page parses reports, which hold it.</summary>
    private static readonly string Policy =
        $"default-src 'none'; script-src 'self'; style-src 'self' {ReportPage.StyleSource}; connect-src 'self'; "
        + "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void MapApp(this IEndpointRouteBuilder root)
    {
        var app = root.MapGroup("/app").ExcludeFromDescription();
        app.MapGet("", Page);
        app.MapGet("/{name}", Asset);
        app.MapGet("/report.css", (HttpContext context) => Serve(context, "report.css", "report.css"));
    }

    /// <summary>The page's addresses are relative, and so hold only where its own has no closing slash.</summary>
    private static IResult Page(HttpContext context) =>
        context.Request.Path.Value!.EndsWith('/')
            ? TypedResults.Redirect($"../app{context.Request.QueryString}")
            : Serve(context, "index.html", "app-page");

    private static IResult Asset(HttpContext context, string name) =>
        Serve(context, name, $"app/{name}", $"examples/samples/import/{name}");

    /// <summary>Serves the first of the embedded resources that exists.</summary>
    private static IResult Serve(HttpContext context, string name, params string[] resources)
    {
        var streams = resources.Select(typeof(AppRoutes).Assembly.GetManifestResourceStream).OfType<Stream>();
        if (!MediaTypes.TryGetValue(Path.GetExtension(name), out var mediaType)
            || streams.FirstOrDefault() is not { } content)
        {
            return Problems.Of(StatusCodes.Status404NotFound, "The page has no such file. Open /app.");
        }

        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        return TypedResults.Stream(content, mediaType);
    }
}
