using System.ComponentModel.DataAnnotations;
using Npgsql;

namespace Lifebound.Api.Platform;

internal enum Role
{
    All,
    Api,
    Worker,
}

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>
/// The settings under <c>Lifebound</c>, and the connection string. docs/deployment.md describes each.
/// </summary>
internal sealed class Settings
{
    private int? chunksInFlight;
    private bool? computeAtOnce;

    [Required]
    public string DataDirectory { get; set; } = Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "lifebound");

    public Role Role { get; set; }

    /// <summary>Whether a small job whose caller waits is computed by the process that accepts it.</summary>
    public bool ComputeAtOnce
    {
        get => computeAtOnce ?? Role == Role.All;
        set => computeAtOnce = value;
    }

    /// <summary>The prefix under which a proxy publishes the service, such as <c>/reliability</c>.</summary>
    public string PathBase { get; set; } = "";

    public bool AllowAnonymous { get; set; }

    /// <summary>
    /// Further names by which a service without keys may be called, separated by commas; or <c>*</c>.
    /// </summary>
    public string AllowedHosts { get; set; } = "";

    public LogFormat LogFormat { get; set; }

    public bool WarmUp { get; set; } = true;

    /// <summary>The cores that this process computes on.</summary>
    [Range(1, 1024)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>
    /// The chunks of one job that are queued or running at once, and so the most cores that it can use.
    /// </summary>
    [Range(1, 4096)]
    public int ChunksInFlight
    {
        get => chunksInFlight ?? (Postgres is null ? 2 * Threads : Math.Max(32, 2 * Threads));
        set => chunksInFlight = value;
    }

    public Limits Limits { get; } = new();

    /// <summary>Keys by name. Names are lower case, as settings ignore case.</summary>
    public Dictionary<string, string> ApiKeys { get; } = [];

    public string? Postgres { get; private set; }

    /// <summary>Reads the settings, or throws a <see cref="StartupException"/> that lists every fault.</summary>
    public static Settings Read(IConfiguration configuration)
    {
        var settings = new Settings
        {
            LogFormat = configuration["DOTNET_RUNNING_IN_CONTAINER"] == "true" ? LogFormat.Json : LogFormat.Text,
            Postgres = configuration.GetConnectionString("Postgres") is { Length: > 0 } postgres ? postgres : null,
        };
        var faults = SettingsBinder.Bind(settings, configuration.GetSection("Lifebound")).ToList();
        faults.AddRange(settings.Conflicts());
        settings.DataDirectory = faults.Count == 0
            ? Path.GetFullPath(settings.DataDirectory)
            : throw new StartupException(string.Join('\n', faults));
        return settings;
    }

    private static bool NamesAHost(string connectionString)
    {
        try
        {
            return !string.IsNullOrEmpty(new NpgsqlConnectionStringBuilder(connectionString).Host);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            return false;
        }
    }

    private IEnumerable<string> Conflicts()
    {
        if (Postgres is null && Role != Role.All)
        {
            yield return $"Lifebound__Role is \"{Role.ToString().ToLowerInvariant()}\", "
                + "which needs ConnectionStrings__Postgres to share jobs.";
        }

        if (!PathPrefix.IsValid(PathBase))
        {
            yield return $"Lifebound__PathBase is \"{PathBase}\", but must be a path such as /reliability.";
        }

        if (Postgres is not null && !NamesAHost(Postgres))
        {
            yield return "ConnectionStrings__Postgres must have the form "
                + "Host=...;Database=...;Username=...;Password=...";
        }
    }
}
