using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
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

/// <summary>The settings under <c>Lifebound</c>, and the connection string. docs/deployment.md describes each.</summary>
internal sealed class Settings
{
    private int? chunksInFlight;

    [Required]
    public string DataDirectory { get; set; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "lifebound");

    public Role Role { get; set; }

    public bool AllowAnonymous { get; set; }

    /// <summary>Further names by which a service without keys may be called, separated by commas; or <c>*</c>.</summary>
    public string AllowedHosts { get; set; } = "";

    public LogFormat LogFormat { get; set; }

    public bool WarmUp { get; set; } = true;

    /// <summary>The cores that this process computes on.</summary>
    [Range(1, 1024)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>The chunks of one job that are queued or running at once, and so the most cores that it can use.</summary>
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
        var faults = Bind(settings, configuration.GetSection("Lifebound")).ToList();
        faults.AddRange(settings.Conflicts());
        settings.DataDirectory = faults.Count == 0
            ? Path.GetFullPath(settings.DataDirectory)
            : throw new StartupException(string.Join('\n', faults));
        return settings;
    }

    // The framework's binder stops at the first fault, takes a number for any enum, and may quote a misplaced key.
    private static IEnumerable<string> Bind(object target, IConfigurationSection section)
    {
        var properties = target.GetType().GetProperties().Where(property => property.Name != nameof(Postgres)).ToList();
        return section.GetChildren().SelectMany(setting =>
            properties.Find(property => property.Name.Equals(setting.Key, StringComparison.OrdinalIgnoreCase)) switch
            {
                null =>
                    [$"{NameOf(setting)} is not a setting. {NameOf(section)} has {string.Join(", ", properties.Select(p => p.Name).Order())}."],
                { CanWrite: true } property => Assign(target, property, setting) is { } rule
                    ? [$"{NameOf(setting)} is \"{setting.Value}\", but must be {rule}."]
                    : [],
                _ when !string.IsNullOrEmpty(setting.Value) => [$"{NameOf(setting)} needs a name after it, as in {NameOf(setting)}__<name>."],
                var group when group.GetValue(target) is Dictionary<string, string> keys => BindKeys(keys, setting),
                var group => Bind(group.GetValue(target)!, setting),
            });
    }

    /// <summary>Gives the rule that the value breaks, or null once it is assigned.</summary>
    private static string? Assign(object target, PropertyInfo property, IConfigurationSection setting)
    {
        var (type, text) = (property.PropertyType, setting.Value?.Trim() ?? "");
        var range = property.GetCustomAttribute<RangeAttribute>();
        var converter = TypeDescriptor.GetConverter(type);
        var readable = type.IsEnum ? Enum.GetNames(type).Contains(text, StringComparer.OrdinalIgnoreCase) : converter.IsValid(text);
        if (readable
            && converter.ConvertFromInvariantString(text) is var value
            && property.GetCustomAttributes<ValidationAttribute>().All(rule => rule.IsValid(value)))
        {
            property.SetValue(target, value);
            return null;
        }

        return type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type)).ToLowerInvariant()}"
            : range is not null ? $"a {(type == typeof(int) ? "whole " : "")}number from {range.Minimum} to {range.Maximum}"
            : type == typeof(bool) ? "true or false"
            : "given a value";
    }

    private static IEnumerable<string> BindKeys(Dictionary<string, string> keys, IConfigurationSection section)
    {
        foreach (var setting in section.GetChildren())
        {
            var key = setting.Value?.Trim() ?? "";
            if (key.Length == 0 || key.AsSpan().ContainsAnyExceptInRange('!', '~'))
            {
                yield return $"{NameOf(setting)} must be a key of printable ASCII characters without spaces, "
                    + "such as `openssl rand -hex 32` gives.";
            }
            else if (keys.ContainsValue(key))
            {
                yield return $"{NameOf(setting)} is the same as another key. Each name needs its own.";
            }

            keys[setting.Key.ToLowerInvariant()] = key;
        }
    }

    private static string NameOf(IConfigurationSection setting) => setting.Path.Replace(":", "__", StringComparison.Ordinal);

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

        if (Postgres is not null && !NamesAHost(Postgres))
        {
            yield return "ConnectionStrings__Postgres must have the form Host=...;Database=...;Username=...;Password=...";
        }
    }
}
