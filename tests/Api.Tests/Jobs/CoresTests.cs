using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Platform;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Jobs;

public sealed class CoresTests : IDisposable
{
    private readonly ComputeThreads threads = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Cores oneCore;

    public CoresTests() => oneCore = new Cores(new Settings { Threads = 1 }, threads);

    [Fact]
    public async Task A_key_with_one_computation_gets_as_much_as_a_key_with_four()
    {
        JobRun[] busy = [.. Enumerable.Range(0, 4).Select(_ => Start("busy"))];
        var modest = Start("modest");
        await Http.EventuallyAsync(() => Task.FromResult(busy.All(run => run.Completed > 200)));

        // Turns without regard to keys would give a quarter.
        var share = modest.Turn.ComputingTime.TotalSeconds / busy.Sum(run => run.Turn.ComputingTime.TotalSeconds);
        Assert.InRange(share, 0.5, 2);
    }

    [Fact]
    public async Task A_computation_that_never_pauses_holds_up_neither_another_key_nor_its_own()
    {
        var stubborn = NewRun("lab");
        var holding = oneCore.RunAsync(stubborn, () => stop.Token.WaitHandle.WaitOne());
        foreach (var owner in new[] { "plant", "lab" })
        {
            var answer = oneCore.RunAsync(NewRun(owner), () => owner);
            Assert.Equal(owner, await answer.WaitAsync(Http.Patience, TestContext.Current.CancellationToken));
        }

        Assert.False(holding.IsCompleted);
    }

    public void Dispose()
    {
        stop.Cancel();
        oneCore.Dispose();
        threads.Dispose();
        stop.Dispose();
    }

    private JobRun NewRun(string owner) => new(new CoreTurn(owner, isUrgent: false), 1, stop.Token);

    private JobRun Start(string owner)
    {
        var run = NewRun(owner);
        _ = oneCore.RunAsync(run, () =>
        {
            while (!run.Cancellation.IsCancellationRequested)
            {
                Thread.Sleep(1);
                run.Advance(1);
            }

            return true;
        });
        return run;
    }
}
