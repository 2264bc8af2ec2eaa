using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using DbUp;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;
using Npgsql;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>
/// A database shared by any number of processes. It holds the queue too, so a job and its trigger commit together.
/// </summary>
internal sealed class PostgresDatabase(NpgsqlDataSource source, Settings settings, StepQueue queue) : Database
{
    /// <summary>
    /// A notification here carries the id of a job that has ended, or nothing when steps were queued.
    /// </summary>
    public const string Channel = "lifebound";

    private const long SchemaLock = 0x4C_69_66_65_62_6E_64;
    private static readonly TimeSpan StartupPatience = TimeSpan.FromSeconds(15);

    public override string RowLock => " FOR NO KEY UPDATE";

    public override bool IsShared => true;

    public static NpgsqlDataSource CreateSource(string connectionString)
    {
        var source = new NpgsqlDataSourceBuilder(Complete(connectionString).ConnectionString);

        // A process frozen in mid-transaction would hold its locks, and with them the whole cluster, for ever.
        // This is a statement, since PgBouncer refuses the start-up parameter "options".
        const string Timeout = "idle_in_transaction_session_timeout";
        const string SetTimeout = $"SET {Timeout} = '10s'";
        if (source.ConnectionStringBuilder.Options?.Contains(Timeout, StringComparison.OrdinalIgnoreCase) != true)
        {
            source.UsePhysicalConnectionInitializer(
                connection => connection.Execute(SetTimeout), connection => connection.ExecuteAsync(SetTimeout));
        }

        return source.Build();
    }

    /// <summary>False on a standby, and in a database that is set to be read-only.</summary>
    public override Task<bool> IsWritableAsync() => ReadAsync(connection =>
        connection.QuerySingleAsync<bool>("SELECT current_setting('transaction_read_only') = 'off'"));

    /// <summary>Statements that are sent together are one transaction, and take one round trip.</summary>
    public override Task<int> WriteAsync(string statements, object parameters) =>
        ReadAsync(connection => connection.ExecuteAsync(statements, parameters));

    public override async Task OpenAsync(CancellationToken cancellation)
    {
        var deadline = DateTime.UtcNow + StartupPatience;
        while (true)
        {
            try
            {
                await PrepareSchemaAsync(cancellation);
                return;
            }
            catch (NpgsqlException error) when (error.IsTransient && DateTime.UtcNow < deadline)
            {
                await Task.Delay(500, cancellation);
            }
            catch (Exception error) when (error is NpgsqlException or SocketException or Quartz.SchedulerException)
            {
                throw new StartupException($"ConnectionStrings__Postgres: cannot use the database: {error.Message}");
            }
        }
    }

    protected override async ValueTask<DbConnection> ConnectAsync()
    {
        try
        {
            return await source.OpenConnectionAsync();
        }
        catch (SocketException error) // The name of a stopped container no longer resolves.
        {
            throw new StoreUnavailableException(error);
        }
    }

    protected override async Task<T> CommitAsync<T>(Func<Change, Task<T>> write)
    {
        await using var connection = await ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        var change = new Change(transaction);
        var result = await write(change);
        if (change.Queued.Count > 0)
        {
            await queue.AddInTransactionAsync(change.Queued, transaction);
        }

        foreach (var news in change.Queued.Count > 0 ? change.EndedJobs.Append("") : change.EndedJobs)
        {
            await change.ExecuteAsync($"SELECT pg_notify('{Channel}', @news)", new { news });
        }

        await transaction.CommitAsync();
        return result;
    }

    /// <summary>The operator's connection string, with defaults for whatever it leaves open.</summary>
    private static NpgsqlConnectionStringBuilder Complete(string connectionString)
    {
        var complete = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "lifebound",
            Timeout = 5,
            MaxPoolSize = 16,
            MaxAutoPrepare = 100,
            NoResetOnClose = true,

            // Npgsql would otherwise look for Kerberos libraries, which the container image lacks, and say so.
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var (name, value) in new NpgsqlConnectionStringBuilder(connectionString))
        {
            complete[name] = value;
        }

        return complete;
    }

    /// <summary>Processes that start together take turns, so that exactly one creates each table.</summary>
    private async Task PrepareSchemaAsync(CancellationToken cancellation)
    {
        // Unpooled, so that closing the connection frees its lock.
        var unpooled = Complete(settings.Postgres!);
        unpooled.Pooling = false;
        await using var guard = new NpgsqlConnection(unpooled.ConnectionString);
        await guard.OpenAsync(cancellation);
        await guard.ExecuteAsync(new CommandDefinition(
            $"SELECT pg_advisory_lock({SchemaLock})", commandTimeout: 0, cancellationToken: cancellation));
        Migrate(
            DeployChanges.To.PostgresqlDatabase(unpooled.ConnectionString),
            serial: "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY",
            bytes: "BYTEA");
        await queue.OpenAsync();
    }
}
