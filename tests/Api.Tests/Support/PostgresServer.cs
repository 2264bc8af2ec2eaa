using Dapper;
using Lifebound.Api.Tests.Support;
using Npgsql;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Lifebound.Api.Tests.Support;

/// <summary>
/// A real PostgreSQL on loopback, started when first needed. All tests share one, except those that stop it.
/// </summary>
public sealed class PostgresServer : IAsyncDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private static readonly string? Programs = Directory.Exists(DebianFolder)
        ? Directory.GetFiles(DebianFolder, "initdb", SearchOption.AllDirectories)
            .Order().Select(Path.GetDirectoryName).LastOrDefault()
        : Path.GetDirectoryName(Requirements.FindProgram("initdb"));

    private readonly TemporaryDirectory folder = new();
    private readonly int port = Shell.FreePort();
    private readonly Lazy<Task> created;

    public PostgresServer() => created = new(CreateAsync);

    private string Data => Path.Combine(folder.Path, "data");

    /// <summary>
    /// The connection string of a new database, empty or restored from a dump. Skips the test without PostgreSQL.
    /// </summary>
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
            await Shell.RunAsync(
                Path.Combine(Programs!, "pg_restore"), $"--dbname=postgres://postgres@127.0.0.1:{port}/{name}", dump);
        }

        return $"{server};Database={name}";
    }

    public Task StartAsync() => Shell.RunAsync(Command(
        "pg_ctl", "start", "-w", "-D", Data, "-l", Path.Combine(folder.Path, "log"),
        "-o", $"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c max_connections=300"));

    /// <summary>Stops it as a crash would, with no checkpoint.</summary>
    public Task CrashAsync() => Shell.TryAsync(Command("pg_ctl", "stop", "-w", "-D", Data, "-m", "immediate"));

    /// <summary>Sends STOP or CONT to the server and to each of its processes.</summary>
    public async Task SignalAsync(string signal)
    {
        var server = File.ReadLines(Path.Combine(Data, "postmaster.pid")).First();
        await Shell.RunAsync("sh", "-c", $"kill -{signal} {server}");
        var children = await File.ReadAllTextAsync($"/proc/{server}/task/{server}/children");
        await Shell.TryAsync("sh", "-c", $"kill -{signal} {children}");
    }

    /// <summary>Starts it again as a standby, which answers queries and takes no writes.</summary>
    public async Task RestartAsStandbyAsync()
    {
        await Shell.RunAsync(Command("pg_ctl", "stop", "-w", "-D", Data, "-m", "fast"));
        await File.WriteAllTextAsync(Path.Combine(Data, "standby.signal"), "");
        await StartAsync();
    }

    public Task PromoteAsync() => Shell.RunAsync(Command("pg_ctl", "promote", "-w", "-D", Data));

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

        await Shell.RunAsync(
            Command("initdb", "-D", Data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"));
        await StartAsync();
    }
}
