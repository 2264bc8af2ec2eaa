using System.Data.Common;
using Dapper;
using DbUp.Builder;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>One write, with what must follow from it if it commits.</summary>
internal sealed class Change(DbTransaction transaction)
{
    private readonly DbConnection connection = transaction.Connection!;

    public long Now { get; } = Database.Now;

    public List<QueuedStep> Queued { get; } = [];

    public List<string> EndedJobs { get; } = [];

    public Task<int> ExecuteAsync(string sql, object parameters) =>
        connection.ExecuteAsync(sql, parameters, transaction);

    public Task<T?> FirstAsync<T>(string sql, object? parameters = null) =>
        connection.QueryFirstOrDefaultAsync<T>(sql, parameters, transaction);

    public Task<IEnumerable<T>> AllAsync<T>(string sql, object? parameters = null) =>
        connection.QueryAsync<T>(sql, parameters, transaction);
}

/// <summary>What differs between SQLite and PostgreSQL. The stores above it use the same SQL on both.</summary>
internal abstract class Database
{
    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    public static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>The end of a SELECT that keeps other writers from its rows.</summary>
    public abstract string RowLock { get; }

    /// <summary>Whether other processes use it too. It then holds the queue as well.</summary>
    public abstract bool IsShared { get; }

    /// <summary>Brings the schema up to date, or throws a <see cref="StartupException"/>.</summary>
    public abstract Task OpenAsync(CancellationToken cancellation);

    public abstract Task<bool> IsWritableAsync();

    /// <summary>Gives the room that deleted jobs took back to the file system, unless the database does so.</summary>
    public virtual Task ShrinkAsync(CancellationToken cancellation) => Task.CompletedTask;

    public Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read) => GuardAsync(async () =>
    {
        await using var connection = await ConnectAsync();
        return await read(connection);
    });

    /// <summary>Runs one transaction, durably; then its steps are queued and its ended jobs announced.</summary>
    public Task<T> WriteAsync<T>(Func<Change, Task<T>> write) => GuardAsync(() => CommitAsync(write));

    /// <summary>Runs statements as one transaction, durably, and gives the number of rows that they changed.</summary>
    public virtual Task<int> WriteAsync(string statements, object parameters) =>
        WriteAsync(change => change.ExecuteAsync(statements, parameters));

    protected abstract ValueTask<DbConnection> ConnectAsync();

    protected abstract Task<T> CommitAsync<T>(Func<Change, Task<T>> write);

    protected static void Migrate(UpgradeEngineBuilder builder, string serial, string bytes)
    {
        var engine = builder
            .WithScriptsEmbeddedInAssembly(
                typeof(Database).Assembly, name => name.StartsWith("migration-", StringComparison.Ordinal))
            .WithVariable("serial", serial)
            .WithVariable("bytes", bytes)
            .WithTransaction()
            .LogToNowhere()
            .Build();
        if (engine.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
        {
            throw new StartupException(
                $"The job store was upgraded by a later version of Lifebound ({unknown}). "
                + "Run that version, or restore a backup.");
        }

        if (engine.PerformUpgrade() is { Successful: false } failure)
        {
            throw failure.Error;
        }
    }

    protected static async Task<T> GuardAsync<T>(Func<Task<T>> use)
    {
        try
        {
            return await use();
        }
        catch (Exception error) when (error is DbException or TimeoutException or Quartz.SchedulerException)
        {
            throw new StoreUnavailableException(error);
        }
    }
}
