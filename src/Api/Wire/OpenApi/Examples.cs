using System.Text;

namespace Lifebound.Api.Wire.OpenApi;

/// <summary>A request from the examples folder.</summary>
/// <param name="Route">The route that its folder is named after, such as <c>/v1/lifetime/intervals</c>.</param>
/// <param name="FileName">With its extension.</param>
internal sealed record Example(string Route, string FileName, string Text)
{
    public string Name => Path.GetFileNameWithoutExtension(FileName);
}

/// <summary>The examples that are built into the service.</summary>
internal static class Examples
{
    private const string Folder = "examples/";

    public static IReadOnlyList<Example> All { get; } =
    [
        .. typeof(Examples).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .Select(Load)
            .OrderBy(example => example.Name, StringComparer.Ordinal),
    ];

    public static IEnumerable<Example> Of(string route) => All.Where(example => example.Route == route);

    private static Example Load(string resource)
    {
        using var reader =
            new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(resource)!, Encoding.UTF8);
        var path = resource[Folder.Length..].Replace('\\', '/');
        var split = path.LastIndexOf('/');
        return new Example($"/v1/{path[..split]}", path[(split + 1)..], reader.ReadToEnd());
    }
}
