using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Lifebound.Api.Tests.Support;

/// <summary>A real nginx or PgBouncer on loopback, with its defaults.</summary>
public sealed class Proxy : IAsyncDisposable
{
    private readonly TemporaryDirectory folder = new();
    private Process? process;

    public int Port { get; } = Shell.FreePort();

    /// <param name="locations">The <c>location</c> blocks of its one server.</param>
    public static async Task<Proxy> NginxAsync(string locations)
    {
        var program = Find("nginx");
        var proxy = new Proxy();
        var temporaries = ((string[])["client_body", "proxy", "fastcgi", "uwsgi", "scgi"])
            .Select(name => $"{name}_temp_path {proxy.folder.Path}/{name};");
        var settings = await proxy.WriteAsync("nginx.conf", $$"""
            daemon off;
            master_process off;
            pid {{proxy.folder.Path}}/pid;
            events { }
            http {
                access_log off;
                {{string.Join('\n', temporaries)}}
                server { listen 127.0.0.1:{{proxy.Port}}; {{locations}} }
            }
            """);
        return await proxy.StartAsync(program, "-e", "stderr", "-c", settings);
    }

    /// <summary>Pools the database in session mode.</summary>
    public static async Task<Proxy> PgBouncerAsync(NpgsqlConnectionStringBuilder database)
    {
        var program = Find("pgbouncer");
        var proxy = new Proxy();
        var settings = await proxy.WriteAsync("pgbouncer.ini", $"""
            [databases]
            {database.Database} = host={database.Host} port={database.Port} user={database.Username}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {proxy.Port}
            unix_socket_dir =
            auth_type = any
            pool_mode = session
            """);
        if (!Environment.IsPrivilegedProcess)
        {
            return await proxy.StartAsync(program, "--quiet", settings);
        }

        // PgBouncer refuses to run as root.
        await Shell.RunAsync("chown", "-R", "postgres", proxy.folder.Path);
        return await proxy.StartAsync(program, "--quiet", "--user=postgres", settings);
    }

    public async ValueTask DisposeAsync()
    {
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
        }

        folder.Dispose();
    }

    private static string Find(string name)
    {
        var program = Requirements.FindProgram(name);
        Requirements.Need(program is not null, name);
        return program!;
    }

    private async Task<string> WriteAsync(string name, string text)
    {
        var path = Path.Combine(folder.Path, name);
        await File.WriteAllTextAsync(path, text);
        return path;
    }

    private async Task<Proxy> StartAsync(string program, params string[] arguments)
    {
        process = Process.Start(program, arguments);
        await Http.EventuallyAsync(async () => process.HasExited || await IsListeningAsync());
        Assert.False(process.HasExited, $"{program} did not start.");
        return this;
    }

    private async Task<bool> IsListeningAsync()
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
