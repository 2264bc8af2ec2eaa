using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Bootstrap;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Studies;

/// <summary>
/// Simulates samples from a known model and scores the engine's intervals on them. Each replication has its own random
/// stream, and the chunks depend on the request alone, so the result is the same however they are run.
/// </summary>
/// <param name="template">Any model of the kind and design to be simulated. Its data are not used.</param>
/// <param name="typical">The traits of a typical sample.</param>
internal sealed class Study(
    Specification specification, FittedModel template, Draw truth, ModelTraits typical, int replications)
{
    /// <summary>
    /// Where limits cost much more than a test of the truth, only about this many replications find them.
    /// </summary>
    public const int MostLengths = 100;

    private const int MostChunks = 2000;

    /// <summary>More draws or resamples than these would not move a coverage by as much as its own error.</summary>
    private const int VerifyDraws = 4096;
    private const int VerifyResamples = 1000;

    public int Replications => replications;

    /// <summary>False where only the coverage is wanted.</summary>
    public bool NeedsLengths { get; init; } = true;

    public int ChunkCount => (replications + ChunkSize - 1) / ChunkSize;

    /// <summary>
    /// Chunks of about a tenth of a second, by a rough count of nanoseconds; and enough of them to share among workers.
    /// </summary>
    private int ChunkSize
    {
        get
        {
            if (field > 0)
            {
                return field;
            }

            var options = specification.Options;
            var perValue = specification.Estimands.Sum(estimand => estimand.Cost);
            var perReplay = (specification.Estimands.Length * (150 + (5 * typical.Events))) + (5 * perValue);
            var cost = options.Methods.Sum(method =>
                method != Method.Auto && MethodCatalog.RuleOf(method) == BootstrapMethod.Rule
                    ? options.Resamples * (1500 + (60 * typical.Events) + perValue)
                : Calibrates(method) ? options.Resamples * options.Levels.Count * typical.Cost * perReplay
                : 30_000 + (1000 * typical.Events) + (options.Draws * perValue));
            var size = Math.Min(1.5e8 / cost, Math.Max(replications / 16.0, 50));
            return field = (int)Math.Ceiling(Math.Max(size, (double)replications / MostChunks));
        }
    }

    /// <summary>
    /// The study that <c>verify</c> asks for: the same question at the fit, under the sample's own design.
    /// </summary>
    public static Study Verifying(FittedModel model, int replications)
    {
        var specification = model.Specification with { Options = ForVerifying(model.Specification.Options) };
        return new(specification, model, model.Estimate.Copy(), model.Traits, replications) { NeedsLengths = false };
    }

    public static IntervalOptions ForVerifying(IntervalOptions options)
    {
        var least = (int)Math.Min(100 / options.Levels.Min(level => Math.Min(level, 1 - level)), int.MaxValue);
        return options with
        {
            Draws = Math.Min(options.Draws, Math.Max(VerifyDraws, least)),
            Resamples = Math.Min(options.Resamples, Math.Max(VerifyResamples, least / 2)),
        };
    }

    /// <summary>
    /// What each estimand's limits should hold: its true value, or for a prediction a future value drawn now.
    /// </summary>
    public static double[] Truths(FittedModel model, Draw truth, ref RandomStream future)
    {
        var values = new double[model.Estimands.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var estimand = model.Estimands[i];
            values[i] = estimand
                .At(estimand is Prediction ? truth.WithFuture(Gaussian.Quantile(future.NextUniform())) : truth)
                .First;
        }

        return values;
    }

    public StudyTally RunChunk(int chunk, RunOptions run)
    {
        var model = template.Blank(specification);
        model.Cancellation = run.Cancellation;
        using var engine = new IntervalEngine(new(model, run.Nested, null) { AveragesLimits = true });
        var tally = new StudyTally(specification.RowCount, typical.SampleCount);
        var rows = new RowLimits[specification.RowCount];
        var lengthStride = (replications + MostLengths - 1) / MostLengths;
        var end = Math.Min((chunk + 1L) * ChunkSize, replications);
        for (var replication = chunk * ChunkSize; replication < end; replication++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var random = new RandomStream(specification.Options.Seed).Fork(~replication);
            var forMethods = random.Fork(0);
            var future = random.Fork(1);
            tally.AddSamples(model.Simulate(truth, ref random));
            if (model.Fit())
            {
                var truths = Truths(model, truth, ref future);
                engine.Reset(forMethods);
                engine.Compute(rows, truths, NeedsLengths && replication % lengthStride == 0);
                for (var row = 0; row < rows.Length; row++)
                {
                    var (i, _, level) = specification.Row(row);
                    var side = specification.Options.Side;
                    tally.Rows[row].Add(rows[row], truths[i], model.Estimands[i].Range, side, level);
                }
            }

            run.Progress?.Invoke(1);
        }

        return tally;
    }

    /// <param name="chunks">Every chunk's tally, in order.</param>
    public (IReadOnlyList<StudyRow> Rows, IReadOnlyList<DesignSummary> Designs) Summarize(
        IEnumerable<StudyTally> chunks)
    {
        var total = new StudyTally(specification.RowCount, typical.SampleCount);
        foreach (var chunk in chunks)
        {
            total.Merge(chunk);
        }

        StudyRow Row(RowTally tally, int index)
        {
            var (which, method, level) = specification.Row(index);
            var estimand = specification.Estimands[which];
            var value = estimand is Prediction ? null : estimand.At(truth).First.OrNull();
            return tally.ToRow(estimand.Quantity, method, level, value, replications);
        }

        return ([.. total.Rows.Select(Row)], total.Designs(replications));
    }

    private bool Calibrates(Method method) =>
        Array.Exists(specification.Estimands, estimand =>
            IntervalEngine.Candidates(method, new(specification.Options, typical, estimand)).FirstOrDefault()
                is Method.CalibratedLikelihood or Method.Jeffreys);
}
