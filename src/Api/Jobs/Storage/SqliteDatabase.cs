using System.Data.Common;
using Dapper;
using DbUp;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;
using Microsoft.Data.Sqlite;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>A file in the data directory, held by one process.</summary>
internal sealed partial class SqliteDatabase(
    Settings settings, StepQueue queue, JobEndings endings, ILogger<SqliteDatabase> log) : Database, IDisposable
{
    public const string FileName = "lifebound.db";

    private const int IncrementalVacuum = 2;

    /// <summary>Pages freed in one transaction. Fewer than these are left for new jobs to use.</summary>
    private const int PagesPerShrink = 256;

    private readonly string connectionString =
        new SqliteConnectionStringBuilder { DataSource = Path.Combine(settings.DataDirectory, FileName) }.ToString();

    // Writers queue here, since SQLite's own busy handler polls and would hold a pool thread while it does.
    private readonly SemaphoreSlim turn = new(1);
    private SqliteConnection? writer;
    private FileStream? ownership;

    public override string RowLock => "";

    public override bool IsShared => false;

    public override async Task OpenAsync(CancellationToken cancellation)
    {
        try
        {
            Directory.CreateDirectory(settings.DataDirectory);
            ownership = TakeOwnership();
            writer = new SqliteConnection(connectionString);
            await writer.OpenAsync(cancellation);
            await writer.ExecuteAsync($"""
                PRAGMA auto_vacuum = {IncrementalVacuum};
                PRAGMA journal_mode = WAL;
                PRAGMA synchronous = FULL;
                PRAGMA foreign_keys = ON;
                PRAGMA journal_size_limit = 67108864
                """);
            Migrate(
                DeployChanges.To.SqliteDatabase(connectionString),
                serial: "INTEGER PRIMARY KEY AUTOINCREMENT",
                bytes: "BLOB");
            await MakeShrinkableAsync(writer);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new StartupException(
                $"Lifebound__DataDirectory: cannot keep jobs in {settings.DataDirectory}: {error.Message}");
        }
    }

    /// <summary>The file was opened for writing, so it is enough that it can still be read.</summary>
    public override Task<bool> IsWritableAsync() =>
        ReadAsync(async connection => await connection.ExecuteScalarAsync<long>("PRAGMA schema_version") > 0);

    public override async Task ShrinkAsync(CancellationToken cancellation)
    {
        var hasShrunk = false;
        while (!cancellation.IsCancellationRequested && await InTurnAsync(FreePagesAsync))
        {
            hasShrunk = true;
        }

        if (hasShrunk)
        {
            // The file is cut at a checkpoint. This one does nothing while a reader, such as a backup, is in its way.
            await InTurnAsync(connection => connection.ExecuteAsync("PRAGMA wal_checkpoint(TRUNCATE)"));
        }
    }

    public void Dispose()
    {
        if (writer is not null)
        {
            writer.Dispose();
            SqliteConnection.ClearPool(writer);
        }

        ownership?.Dispose();
    }

    protected override async ValueTask<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return connection;
    }

    protected override async Task<T> CommitAsync<T>(Func<Change, Task<T>> write)
    {
        var (change, result) = await InTurnAsync(async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync();
            var begun = new Change(transaction);
            var outcome = await write(begun);
            await transaction.CommitAsync();
            return (begun, outcome);
        });
        change.EndedJobs.ForEach(endings.Announce);
        await queue.AddInMemoryAsync(change.Queued);
        return result;
    }

    private static async Task<bool> FreePagesAsync(SqliteConnection connection)
    {
        var free = await connection.ExecuteScalarAsync<long>("PRAGMA freelist_count");
        if (free < PagesPerShrink)
        {
            return false;
        }

        await connection.ExecuteAsync($"PRAGMA incremental_vacuum({PagesPerShrink})");
        return await connection.ExecuteScalarAsync<long>("PRAGMA freelist_count") < free;
    }

    /// <summary>The codes of Linux, Windows and macOS.</summary>
    private static bool MeansInUse(IOException error) => (error.HResult & 0xFFFF) is 11 or 32 or 35;

    private Task<T> InTurnAsync<T>(Func<SqliteConnection, Task<T>> use) => GuardAsync(async () =>
    {
        await turn.WaitAsync();
        try
        {
            return await use(writer!);
        }
        finally
        {
            turn.Release();
        }
    });

    /// <summary>A file of release 1.0.0 must be rewritten once before it can give pages back.</summary>
    private async Task MakeShrinkableAsync(SqliteConnection connection)
    {
        if (await connection.ExecuteScalarAsync<int>("PRAGMA auto_vacuum") == IncrementalVacuum)
        {
            return;
        }

        try
        {
            await connection.ExecuteAsync(
                $"PRAGMA auto_vacuum = {IncrementalVacuum}; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
        }
        catch (SqliteException error)
        {
            LogNotRewritten(error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The job store will not shrink until a later start can rewrite it: {Reason}")]
    private partial void LogNotRewritten(string reason);

    /// <summary>The system frees the lock however the process ends.</summary>
    private FileStream TakeOwnership()
    {
        var path = Path.Combine(settings.DataDirectory, "lifebound.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (MeansInUse(error))
        {
            throw new StartupException(
                $"Another Lifebound process is using {settings.DataDirectory}. "
                + "Stop it, give this one its own Lifebound__DataDirectory, "
                + "or set ConnectionStrings__Postgres to share jobs between processes.");
        }
    }
}
