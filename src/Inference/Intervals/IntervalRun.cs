using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;
using Lifebound.Inference.Studies;

namespace Lifebound.Inference.Intervals;

/// <summary>The limits of any fitted model, and their coverage where that is asked for, in pieces of work.</summary>
internal static class IntervalRun
{
    private const long ReplicationsPerResult = 20;

    /// <param name="model">One that has passed <see cref="MethodRefusals"/>.</param>
    /// <param name="finish">Puts the table in a result, with whatever else the analysis gives.</param>
    public static ChunkedRun<TResult> Split<TResult>(
        FittedModel model, Verification? verify, Func<IntervalTable, TResult> finish)
    {
        var study = verify is null ? null : Study.Verifying(model, verify.Replications);
        var counted = ProgressOf(model);

        // Beside a coverage check the unit of progress is a replication, of which the limits cost but few.
        var total = verify is null ? counted : Math.Min(counted, ReplicationsPerResult);
        model.Cancellation = default;
        long Scaled(long units) => counted == 0 ? 0 : (long)(Math.Min(1, (double)units / counted) * total);

        TResult Finish(IEnumerable<byte[]> chunks, RunOptions run)
        {
            // The methods' own counts are only about right, so they are cut off at their total, and made up at the end.
            var reported = 0L;
            void Report(long units)
            {
                var after = Interlocked.Add(ref reported, units);
                run.Progress?.Invoke(Scaled(after) - Scaled(after - units));
            }

            model.Cancellation = run.Cancellation;
            var context = new MethodContext(model, run with { Progress = run.Progress is null ? null : Report }, new());
            var verified = study?.Summarize(chunks.Select(StudyTally.FromBytes)).Rows;
            using var table = new IntervalTable(context, verified, verify?.Replications ?? 0);
            var result = finish(table);
            run.Progress?.Invoke(1 + total - Scaled(reported));
            return result;
        }

        return new(
            study?.ChunkCount ?? 0,
            1 + total + (verify?.Replications ?? 0),
            (chunk, run) => study?.RunChunk(chunk, run).ToBytes() ?? [],
            Finish);
    }

    private static long ProgressOf(FittedModel model)
    {
        var options = model.Specification.Options;
        var picks = (
            from estimand in model.Estimands
            from asked in options.Methods
            from method in IntervalEngine.Candidates(asked, new(options, model.Traits, estimand)).Take(1)
            select MethodCatalog.RuleOf(method)).ToList();
        return picks.Distinct().Sum(rule => rule.Progress(options).Once)
            + picks.Sum(rule => rule.Progress(options).Each);
    }
}
