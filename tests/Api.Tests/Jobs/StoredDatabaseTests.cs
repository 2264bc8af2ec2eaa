using System.Net;
using Dapper;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Tests.Support;
using Microsoft.Data.Sqlite;

namespace Lifebound.Api.Tests.Jobs;

/// <summary>
/// Backups of released formats, made with the deployment page's commands, which every later version must open. Add a
/// pair for each new format and never change one. Each holds a finished job, a canceled study and an unfinished one.
/// Where that was killed in mid-run, it is marked as another engine's, so that its chunks are never taken for this
/// version's.
/// </summary>
public sealed class StoredDatabaseTests(PostgresServer postgres) : IDisposable
{
    private const string FinishedRequest =
        """{"family": "exponential", "sample": {"failures": [31, 58, 77, 90, 124]}, """
        + """
        "quantities": [{"kind": "mean"}]}
        """;

    private readonly TemporaryDirectory data = new();

    [Theory]
    [InlineData("1.0.0")]
    [InlineData("1.1.0")]
    public async Task A_stored_SQLite_file_opens(string version)
    {
        File.Copy(Stored($"{version}.db"), Path.Combine(data.Path, SqliteDatabase.FileName));
        await CheckAsync("Lifebound:DataDirectory", data.Path);
    }

    [Theory]
    [InlineData("1.0.0")]
    [InlineData("1.1.0")]
    public async Task A_stored_PostgreSQL_dump_opens(string version) =>
        await CheckAsync("ConnectionStrings:Postgres", await postgres.NewDatabaseAsync(Stored($"{version}.dump")));

    [Fact]
    public async Task A_database_of_a_later_version_is_refused()
    {
        var path = Path.Combine(data.Path, SqliteDatabase.FileName);
        File.Copy(Stored("1.0.0.db"), path);
        await using (var connection = new SqliteConnection($"Data Source={path};Pooling=false"))
        {
            await connection.ExecuteAsync(
                "INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('migration-9999-later', '2099-01-01')");
        }

        await using var process = new ServiceProcess([("Lifebound__DataDirectory", data.Path)]);
        Assert.Equal(1, await process.ExitCodeAsync());
        Assert.Contains("a later version of Lifebound", process.Output);
    }

    public void Dispose() => data.Dispose();

    internal static string Stored(string name) =>
        Path.Combine(Requirements.RepositoryRoot, "tests", "Api.Tests", "Jobs", "StoredDatabases", name);

    private static async Task CheckAsync(string setting, string value)
    {
        await using var service = new TestService { Settings = { [setting] = value } };
        var ids =
            (await service.Client.FetchAsync("/v1/jobs")).Json["jobs"]!.AsArray().Select(job => (string)job!["id"]!);
        var jobs = await Task.WhenAll(ids.Select(service.Client.FinishedJobAsync));
        Assert.Equal(["succeeded", "canceled", "succeeded"], jobs.Select(job => (string?)job["status"]));
        Assert.Equal(0.95, (double)jobs[0]["result"]!["rows"]![0]!["coverage"]!, 0.03);
        Assert.Equal(76, (double)jobs[2]["result"]!["intervals"]![0]!["estimate"]!, 1e-9);

        var retry = await service.Client.PostJsonAsync(
            "/v1/lifetime/intervals", FinishedRequest, ("Idempotency-Key", "stored"));
        Assert.Equal((string?)jobs[2]["id"], (string?)retry.Json["id"]);
        foreach (var (_, link) in jobs[2]["links"]!.AsObject())
        {
            Assert.Equal(HttpStatusCode.OK, (await service.Client.FetchAsync((string)link!)).Status);
        }
    }
}
