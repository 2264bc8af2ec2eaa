namespace Lifebound.Api.Platform;

internal static class Product
{
    /// <summary>
    /// A job's <c>engineVersion</c>. Raise it in Directory.Build.props whenever results or the form of a chunk change.
    /// </summary>
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}

/// <summary>Stops start-up. The message names the setting at fault, and is all that the operator sees.</summary>
internal sealed class StartupException(string message) : Exception(message);
