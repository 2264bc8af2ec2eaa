using System.Diagnostics;
using System.Text.Json;
using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Submitting;

namespace Lifebound.ScriptedService;

internal sealed class ScriptedKind : IJobKind
{
    public const string Kind = "scripted";

    public string Name => Kind;

    public IJobWork Open(ReadOnlyMemory<byte> request, JobRun run) => Script.Read(request).Prepare(run);
}

/// <summary>
/// A job's request and its work. The result lists the chunks in the order given, and the process that ran each.
/// </summary>
internal sealed record Script : IJobWork
{
    public const int UnitsPerChunk = 10;

    public int ChunkCount { get; init; }

    /// <summary>The cost that it claims. By default it is neither small nor long.</summary>
    public double Work { get; init; } = Submission.LongWork;

    /// <summary>Whether its checks, too, wait for the <see cref="Gate"/>.</summary>
    public bool HoldsCheck { get; init; }

    /// <summary>How long each chunk, or a plain job, sleeps.</summary>
    public int Milliseconds { get; init; }

    /// <summary>
    /// A file that a plain job, and each chunk from <see cref="GateFrom"/> on, waits for when half done.
    /// </summary>
    public string? Gate { get; init; }

    public int GateFrom { get; init; }

    /// <summary>A folder that gets a file for each check, each start of a chunk and each cancellation.</summary>
    public string? Journal { get; init; }

    /// <summary>refuse, throw, exhaust or kill.</summary>
    public string? Mishap { get; init; }

    /// <summary>Copied to the result.</summary>
    public string? Echo { get; init; }

    public long ProgressTotal => Math.Max(1, ChunkCount) * UnitsPerChunk;

    public static Script Read(ReadOnlyMemory<byte> json) =>
        JsonSerializer.Deserialize<Script>(json.Span, JsonSerializerOptions.Web)!;

    public Script Prepare(JobRun run)
    {
        Note("checked-0");
        if (HoldsCheck)
        {
            WaitForGate(0, run);
        }

        return this;
    }

    public byte[] RunChunk(int index, JobRun run)
    {
        Act(index, run);
        return [.. BitConverter.GetBytes(index), .. BitConverter.GetBytes(Environment.ProcessId)];
    }

    public byte[] Finish(IEnumerable<byte[]> chunksInOrder, JobRun run)
    {
        if (ChunkCount == 0)
        {
            Act(0, run);
        }

        var chunks = chunksInOrder.ToList();
        return JsonSerializer.SerializeToUtf8Bytes(new
        {
            chunks = chunks.Select(chunk => BitConverter.ToInt32(chunk, 0)),
            processes = chunks.Select(chunk => BitConverter.ToInt32(chunk, 4)),
            finisher = Environment.ProcessId,
            echo = Echo,
        });
    }

    public override string ToString() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);

    private void Act(int index, JobRun run)
    {
        Note($"started-{index}");
        run.Advance(UnitsPerChunk / 2);
        Thread.Sleep(Milliseconds);
        WaitForGate(index, run);
        switch (Mishap)
        {
            case "refuse":
                throw new JobFailedException("no-estimate", "The data have no finite estimate.");
            case "throw":
                throw new InvalidOperationException("An internal secret.");
            case "exhaust":
                GC.KeepAlive(new byte[int.MaxValue]);
                break;
            case "kill":
                Process.GetCurrentProcess().Kill();
                break;
        }

        run.Advance(UnitsPerChunk / 2);
    }

    private void WaitForGate(int index, JobRun run)
    {
        while (Gate is not null && index >= GateFrom && !File.Exists(Gate) && !run.Cancellation.IsCancellationRequested)
        {
            Thread.Sleep(10);
        }

        if (run.Cancellation.IsCancellationRequested)
        {
            Note($"stopped-{index}");
            run.Cancellation.ThrowIfCancellationRequested();
        }
    }

    private void Note(string what)
    {
        if (Journal is not null)
        {
            File.WriteAllText(Path.Combine(Journal, $"{what}-{Environment.ProcessId}-{Guid.NewGuid():N}"), "");
        }
    }
}
