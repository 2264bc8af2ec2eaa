using Lifebound.Domain.Results;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Studies;

/// <summary>
/// Simulates samples from known laws and scores the engine's intervals on them. Each replication has its own random
/// stream, and the chunks depend on the request alone, so the result is the same however they are run.
/// </summary>
/// <param name="limits">For each sample, the ln λ at which the truth stands for λ = 0.</param>
/// <param name="isNested">Whether the first sample has one group for each failure of the second.</param>
/// <param name="failuresEach">About how many failures a replication has, to size the chunks.</param>
internal sealed class Study(Question question, Member[] truths, double[] limits, SamplePlan[] plans, bool isNested, int replications, double failuresEach)
{
    private const int MostChunks = 2000;

    private readonly int chunkSize = ChunkSize(question, replications, failuresEach);

    public int Replications => replications;

    public int ChunkCount => (replications + chunkSize - 1) / chunkSize;

    private Draw Truth => new() { First = truths[0], Second = truths[^1], FirstLimit = limits[0], SecondLimit = limits[^1] };

    public StudyTally RunChunk(int chunk, RunOptions run)
    {
        var problem = new Problem(question, [.. truths.Select(_ => new LifeData())], plans);
        using var engine = new IntervalEngine(new(problem, run.Nested, null));
        SampleSimulator[] simulators = [.. plans.Select((plan, i) => plan.At(truths[i]))];
        var (tally, rows, truth) = (new StudyTally(question.RowCount, truths.Length), new RowLimits[question.RowCount], Truth);
        double[] values = [.. question.Measures.Select(measure => measure.At(truth).First)];
        var each = question.RowCount / values.Length;

        for (var replication = chunk * chunkSize; replication < Math.Min((chunk + 1L) * chunkSize, replications); replication++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var random = new RandomStream(question.Options.Seed).Fork(~replication);
            var (forMethods, future) = (random.Fork(0), random.Fork(1));
            for (var i = truths.Length - 1; i >= 0; i--)
            {
                simulators[i].Run(ref random, problem.Data[i], isNested && i == 0 ? problem.Data[1].Failures.Count : null);
                tally.AddSample(i, problem.Data[i]);
            }
            if (problem.Fit())
            {
                engine.Reset(forMethods);
                engine.Compute(rows);
                for (var m = 0; m < values.Length; m++)
                {
                    var measure = question.Measures[m];
                    var value = measure is Prediction ? measure.At(truth with { Future = Gaussian.Quantile(future.NextUniform()) }).First : values[m];
                    for (var row = m * each; row < (m + 1) * each; row++)
                    {
                        tally.Rows[row].Add(rows[row], value, measure.Range, question.Options.Side, question.Row(row).Level);
                    }
                }
            }
            run.Progress?.Invoke(1);
        }
        return tally;
    }

    /// <param name="chunks">Every chunk's tally, in order.</param>
    public (IReadOnlyList<StudyRow> Rows, IReadOnlyList<DesignSummary> Designs) Summarize(IEnumerable<StudyTally> chunks)
    {
        var (total, truth) = (new StudyTally(question.RowCount, truths.Length), Truth);
        foreach (var chunk in chunks)
        {
            total.Merge(chunk);
        }
        StudyRow Row(RowTally tally, int index)
        {
            var (measure, method, level) = question.Row(index);
            return tally.ToRow(measure.Quantity, method, level, measure is Prediction ? null : measure.At(truth).First.OrNull(), replications);
        }
        return ([.. total.Rows.Select(Row)], [.. truths.Select((_, i) => total.DesignOf(i, replications))]);
    }

    /// <summary>Chunks of about a tenth of a second, by a rough count of nanoseconds; and enough of them to share among workers.</summary>
    private static int ChunkSize(Question question, int replications, double failuresEach)
    {
        var options = question.Options;
        var perValue = question.Measures.Sum(measure => measure.Sample is null ? 400.0 : measure is MeanMeasure ? 200 : 15);
        var cost = options.Methods.Sum(method => method.IsBootstrap()
            ? options.Resamples * (1500 + 60 * failuresEach + perValue)
            : 30_000 + 1000 * failuresEach + options.Draws * perValue);
        var size = Math.Min(1.5e8 / cost, Math.Max(replications / 16.0, 50));
        return (int)Math.Ceiling(Math.Max(size, (double)replications / MostChunks));
    }
}
