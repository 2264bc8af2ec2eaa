using Lifebound.Api.Jobs.Running;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Inference;

namespace Lifebound.Api.Reports;

/// <summary>Computes reports and plots on request: off the thread pool, a few at a time, and each plot for a bounded time.</summary>
internal sealed partial class Plotter(ComputeThreads threads, ILogger<Plotter> log) : IDisposable
{
    public const string Fault = "Lifebound met a fault in drawing it. The service's log has the details; the job's numbers are not affected.";

    private const int PlotSeconds = 10;

    private readonly SemaphoreSlim turns = new(Math.Max(2, Environment.ProcessorCount / 2));

    /// <summary>Waits for a turn, which also bounds how many stored requests are held in memory.</summary>
    public async Task<IResult> InTurnAsync(Func<Task<Func<IResult>>> load, CancellationToken gone)
    {
        await turns.WaitAsync(gone);
        try
        {
            return await threads.RunAsync(await load());
        }
        finally
        {
            turns.Release();
        }
    }

    /// <summary>A plot that cannot be drawn gives a figure that says why, so that it never costs the reader the rest of a report.</summary>
    public Figure Draw(JobReport report, Plot plot, CancellationToken gone)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(gone);
        limit.CancelAfter(TimeSpan.FromSeconds(PlotSeconds));
        var title = $"{plot.Name().Replace('-', ' ').Capital()} plot";
        try
        {
            gone.ThrowIfCancellationRequested();
            return report.Draw(plot, new RunOptions { Threads = 1, Cancellation = limit.Token });
        }
        catch (NoPlotException refusal)
        {
            return new(title, refusal.Message);
        }
        catch (OperationCanceledException) when (!gone.IsCancellationRequested)
        {
            return new(title, $"It would take more than {PlotSeconds} seconds to compute.");
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            LogFault(error, plot);
            return new(title, Fault);
        }
    }

    public void Dispose() => turns.Dispose();

    [LoggerMessage(LogLevel.Error, "The {Plot} plot met an unexpected fault")]
    private partial void LogFault(Exception error, Plot plot);
}
