using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Data;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Bootstrap;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Studies;

/// <summary>
/// Simulates samples from a known model and scores the engine's intervals on them. Each replication has its own random
/// stream, and the chunks depend on the request alone, so the result is the same however they are run.
/// </summary>
/// <param name="typical">The traits of a typical sample of each design.</param>
internal sealed class Study(
    Specification specification,
    Draw truth,
    TestDesign[] designs,
    DataTraits[] typical,
    int replications)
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

    /// <summary>Whether the first sample has one group for each failure of the second.</summary>
    public bool IsNested { get; init; }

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
            var failures = IsNested
                ? (typical[0].Failures + 1) * typical[1].Failures
                : typical.Sum(each => each.Failures);
            var perValue = specification.Estimands.Sum(estimand => estimand.Cost);
            var weight =
                specification.Structure.Extension is not null ? 30
                : Array.TrueForAll(specification.Structure.Components, each => each.IsLinear) ? 1
                : 5;
            var cost = options.Methods.Sum(method =>
                method != Method.Auto && MethodCatalog.RuleOf(method) == BootstrapMethod.Rule
                    ? options.Resamples * (1500 + (60 * failures) + perValue)
                : Calibrates(method)
                    ? options.Resamples
                        * options.Levels.Count
                        * weight
                        * ((specification.Estimands.Length * (150 + (5 * failures))) + (5 * perValue))
                : 30_000 + (1000 * failures) + (options.Draws * perValue));
            var size = Math.Min(1.5e8 / cost, Math.Max(replications / 16.0, 50));
            return field = (int)Math.Ceiling(Math.Max(size, (double)replications / MostChunks));
        }
    }

    /// <summary>
    /// The study that <c>verify</c> asks for: the same question at the fit, under the sample's own design.
    /// </summary>
    public static Study Verifying(FittedModel model, int replications) =>
        new(
            model.Specification with
            {
                Options = ForVerifying(model.Specification.Options),
            },
            model.Estimate.Copy(),
            model.Designs,
            [.. model.Traits],
            replications)
        {
            NeedsLengths = false,
        };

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
        var model = FittedModel.Of(
            specification,
            [.. designs.Select(_ => new LifeData())],
            designs,
            Array.Exists(typical, each => each.HasLateEntry));
        model.Cancellation = run.Cancellation;
        using var engine = new IntervalEngine(new(model, run.Nested, null) { AveragesLimits = true });
        SampleSimulator[] simulators = [.. designs.Select((_, sample) => model.Simulator(sample, truth))];
        var tally = new StudyTally(specification.RowCount, designs.Length);
        var rows = new RowLimits[specification.RowCount];
        var lengthStride = (replications + MostLengths - 1) / MostLengths;
        for (
            var replication = chunk * ChunkSize;
            replication < Math.Min((chunk + 1L) * ChunkSize, replications);
            replication++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var random = new RandomStream(specification.Options.Seed).Fork(~replication);
            var forMethods = random.Fork(0);
            var future = random.Fork(1);
            for (var i = designs.Length - 1; i >= 0; i--)
            {
                simulators[i].Run(ref random, model.Data[i], IsNested && i == 0 ? (int)model.Data[1].FailureCount : 1);
                tally.AddSample(i, model.Data[i]);
            }

            model.Designs = [.. designs.Zip(model.Data, (design, data) => design.SeenIn(data))];
            if (model.Fit())
            {
                var truths = Truths(model, truth, ref future);
                engine.Reset(forMethods);
                engine.Compute(rows, truths, NeedsLengths && replication % lengthStride == 0);
                for (var row = 0; row < rows.Length; row++)
                {
                    var (estimand, _, level) = specification.Row(row);
                    tally.Rows[row]
                        .Add(
                            rows[row],
                            truths[estimand],
                            model.Estimands[estimand].Range,
                            specification.Options.Side,
                            level);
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
        var total = new StudyTally(specification.RowCount, designs.Length);
        foreach (var chunk in chunks)
        {
            total.Merge(chunk);
        }

        StudyRow Row(RowTally tally, int index)
        {
            var (which, method, level) = specification.Row(index);
            var estimand = specification.Estimands[which];
            return tally.ToRow(
                estimand.Quantity,
                method,
                level,
                estimand is Prediction ? null : estimand.At(truth).First.OrNull(),
                replications);
        }

        return ([.. total.Rows.Select(Row)], [.. designs.Select((_, i) => total.DesignOf(i, replications))]);
    }

    private bool Calibrates(Method method) =>
        Array.Exists(specification.Estimands, estimand =>
            IntervalEngine.Candidates(method, new(specification, typical, estimand)).FirstOrDefault()
                is Method.CalibratedLikelihood
                    or Method.Jeffreys);
}
