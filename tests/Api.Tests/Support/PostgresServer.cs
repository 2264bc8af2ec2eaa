using Dapper;
using Lifebound.Api.Tests.Support;
using Npgsql;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Lifebound.Api.Tests.Support;

/// <summary>A real PostgreSQL on loopback, started when first needed. All tests share one, except those that stop it.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private static readonly string? Programs = Directory.Exists(DebianFolder)
        ? Directory.GetFiles(DebianFolder, "initdb", SearchOption.AllDirectories).Order().Select(Path.GetDirectoryName).LastOrDefault()
        : Path.GetDirectoryName(Requirements.FindProgram("initdb"));

    private readonly TemporaryDirectory folder = new();
    private readonly int port = Shell.FreePort();
    private readonly Lazy<Task> created;

    public PostgresServer() => created = new(CreateAsync);

    private string Data => Path.Combine(folder.Path, "data");

    /// <summary>The connection string of a new database, empty or restored from a dump. Skips the test without PostgreSQL.</summary>
    public async Task<string> NewDatabaseAsync(string? dump = null)
    {
        Requirements.Need(Programs is not null && !OperatingSystem.IsWindows(), "PostgreSQL");
        await created.Value;
        var name = $"test_{Guid.NewGuid():N}";
        var server = $"Host=127.0.0.1;Port={port};Username=postgres";
        await using var connection = new NpgsqlConnection($"{server};Pooling=false");
        await connection.ExecuteAsync($"CREATE DATABASE {name}");
        if (dump is not null)
        {
            await Shell.RunAsync(Path.Combine(Programs!, "pg_restore"), $"--dbname=postgres://postgres@127.0.0.1:{port}/{name}", dump);
        }

        return $"{server};Database={name}";
    }

    public Task StartAsync() => Shell.RunAsync(Command(
        "pg_ctl", "start", "-w", "-D", Data, "-l", Path.Combine(folder.Path, "log"),
        "-o", $"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c max_connections=300"));

    /// <summary>Stops it as a crash would, with no checkpoint.</summary>
    public Task CrashAsync() => Shell.TryAsync(Command("pg_ctl", "stop", "-w", "-D", Data, "-m", "immediate"));

    public async ValueTask DisposeAsync()
    {
        if (created.IsValueCreated)
        {
            await CrashAsync();
        }

        folder.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private static string[] Command(string program, params string[] arguments) =>
        [.. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(),
            Path.Combine(Programs!, program), .. arguments];

    private async Task CreateAsync()
    {
        if (Environment.IsPrivilegedProcess)
        {
            await Shell.RunAsync("chown", "postgres", folder.Path);
        }

        await Shell.RunAsync(Command("initdb", "-D", Data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"));
        await StartAsync();
    }
}
