using System.Net;
using System.Text.RegularExpressions;
using Lifebound.Api.Jobs.Storage;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Jobs;

public sealed class SqliteFileTests : IDisposable
{
    private readonly TemporaryDirectory data = new();

    [Fact]
    public async Task The_manuals_backup_ends_while_a_study_writes_and_restores_every_job()
    {
        Requirements.Need(Requirements.FindProgram("sqlite3") is not null, "sqlite3");
        var manual = File.ReadAllText(Path.Combine(Requirements.RepositoryRoot, "docs", "deployment.md"));
        var command = Regex.Match(manual, "`(sqlite3 lifebound.db [^`]+)`").Groups[1].Value;
        await using var service = Start(data);
        var finished = await service.Client.RunAsync(new Script { Echo = new string('x', 900_000) });
        var study = await service.Client.SubmitAsync(new Script { ChunkCount = 1_000_000, Milliseconds = 1 });
        await service.Client.JobWhenAsync(study, job => (int)job["progress"]!["completed"]! > 0);
        await Shell.RunAsync("timeout", "60", "sh", "-c", $"cd '{data.Path}' && {command}");

        using var elsewhere = new TemporaryDirectory();
        File.Move(Path.Combine(data.Path, "copy.db"), Path.Combine(elsewhere.Path, SqliteDatabase.FileName));
        await using var restored = Start(elsewhere);
        var copy = await restored.Client.FinishedJobAsync((string)finished["id"]!);
        Assert.Equal(finished.ToJsonString(), copy.ToJsonString());
        Assert.Equal(HttpStatusCode.OK, (await restored.Client.FetchAsync($"/v1/jobs/{study}")).Status);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("1.0.0.db")]
    public async Task The_files_shrink_once_their_jobs_have_passed_their_retention(string? stored)
    {
        if (stored is not null)
        {
            File.Copy(StoredDatabaseTests.Stored(stored), Path.Combine(data.Path, SqliteDatabase.FileName));
        }

        await using (var keeping = Start(data))
        {
            await keeping.Client.RunAsync(new Script { Echo = new string('x', 4_000_000) });
        }

        Assert.True(Bytes() > 8_000_000);
        await using var sweeping = Start(data);
        sweeping.Settings["Lifebound:Limits:RetentionDays"] = "0.000002";
        await sweeping.Client.FetchAsync("/health/ready");
        await Http.EventuallyAsync(() => Task.FromResult(Bytes() < 2_000_000), () => $"{Bytes()} bytes");
    }

    public void Dispose() => data.Dispose();

    private static TestService Start(TemporaryDirectory folder) =>
        new() { Scripted = true, Settings = { ["Lifebound:DataDirectory"] = folder.Path } };

    private long Bytes() => new DirectoryInfo(data.Path).GetFiles().Sum(file => file.Length);
}
