using System.Net.Sockets;
using Dapper;
using Lifebound.Api.Jobs.Running;
using Npgsql;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>
/// Hears of new steps and ended jobs at once. Both are also polled for, so a missed notification costs only time.
/// </summary>
internal sealed class PostgresListener(NpgsqlDataSource source, StepQueue queue, JobEndings endings) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await ListenAsync(stoppingToken);
            }
            catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException)
            {
                source.Clear(); // The pool's idle connections broke with this one.
                await Task.Delay(500, stoppingToken);
            }
        }
    }

    private async Task ListenAsync(CancellationToken stopping)
    {
        await using var connection = await source.OpenConnectionAsync(stopping);
        connection.Notification += (_, news) =>
        {
            if (news.Payload.Length == 0)
            {
                queue.Wake();
            }
            else
            {
                endings.Announce(news.Payload);
            }
        };
        while (true)
        {
            // Listening again after a quiet spell changes nothing, but shows whether the connection still lives.
            await connection.ExecuteAsync($"LISTEN {PostgresDatabase.Channel}");
            while (await connection.WaitAsync(TimeSpan.FromSeconds(15), stopping))
            {
            }
        }
    }
}
