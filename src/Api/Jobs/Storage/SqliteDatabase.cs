using System.Data.Common;
using Dapper;
using DbUp;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;
using Microsoft.Data.Sqlite;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>A file in the data directory, held by one process.</summary>
internal sealed class SqliteDatabase(Settings settings, StepQueue queue, JobEndings endings) : Database, IDisposable
{
    public const string FileName = "lifebound.db";

    private readonly string connectionString =
        new SqliteConnectionStringBuilder { DataSource = Path.Combine(settings.DataDirectory, FileName) }.ToString();

    // Writers queue here, since SQLite's own busy handler polls and would hold a pool thread while it does.
    private readonly SemaphoreSlim turn = new(1);
    private SqliteConnection? writer;
    private FileStream? ownership;

    public override string RowLock => "";

    public override async Task OpenAsync(CancellationToken cancellation)
    {
        try
        {
            Directory.CreateDirectory(settings.DataDirectory);
            ownership = TakeOwnership();
            writer = new SqliteConnection(connectionString);
            await writer.OpenAsync(cancellation);
            await writer.ExecuteAsync(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 67108864");
            Migrate(DeployChanges.To.SqliteDatabase(connectionString), serial: "INTEGER PRIMARY KEY AUTOINCREMENT", bytes: "BLOB");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new StartupException($"Lifebound__DataDirectory: cannot keep jobs in {settings.DataDirectory}: {error.Message}");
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
        Change change;
        T result;
        await turn.WaitAsync();
        try
        {
            await using var transaction = await writer!.BeginTransactionAsync();
            change = new Change(transaction);
            result = await write(change);
            await transaction.CommitAsync();
        }
        finally
        {
            turn.Release();
        }

        change.EndedJobs.ForEach(endings.Announce);
        await queue.AddInMemoryAsync(change.Queued);
        return result;
    }

    /// <summary>The system frees the lock however the process ends.</summary>
    private FileStream TakeOwnership()
    {
        var path = Path.Combine(settings.DataDirectory, "lifebound.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when ((error.HResult & 0xFFFF) is 11 or 32 or 35) // "in use" on Linux, Windows and macOS
        {
            throw new StartupException(
                $"Another Lifebound process is using {settings.DataDirectory}. Stop it, give this one its own Lifebound__DataDirectory, "
                + "or set ConnectionStrings__Postgres to share jobs between processes.");
        }
    }
}
