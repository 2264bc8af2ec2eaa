using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Intervals;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Simulation;
using Lifebound.Inference.Studies;

namespace Lifebound.Inference;

/// <summary>
/// Intervals and simulation studies. The same request always gives the same numbers. <c>Check</c> lists what stands in a
/// request's way; <c>Run</c> throws a <see cref="RefusedException"/> with that list if there is any.
/// </summary>
public static class Analysis
{
    public static IReadOnlyList<Fault> Check(IntervalRequest request) =>
        RequestChecks.Check(request) is { Count: > 0 } faults ? faults : Refusals.Of(request, Problems.Fitted(request));

    public static IReadOnlyList<Fault> Check(StudyRequest request) =>
        RequestChecks.Check(request) is { Count: > 0 } faults ? faults : new StudySetup(request).Refusals();

    public static LifetimeResult Run(LifetimeRequest request, RunOptions? options = null) => Split(request).Run(options);

    public static StressStrengthResult Run(StressStrengthRequest request, RunOptions? options = null) => Split(request).Run(options);

    public static StudyResult Run(StudyRequest request, RunOptions? options = null) => Split(request).Run(options);

    /// <summary>One sample from a model under a design, in a form that can be analysed as it is.</summary>
    public static Sample Simulate(Distribution model, Design design, long seed = IntervalOptions.DefaultSeed) =>
        SimulatedSample.Of(model, design, seed);

    internal static ChunkedRun<LifetimeResult> Split(LifetimeRequest request) => Split(request, report => report.ForLifetime());

    internal static ChunkedRun<StressStrengthResult> Split(StressStrengthRequest request) => Split(request, report => report.ForSystem());

    internal static ChunkedRun<StudyResult> Split(StudyRequest request)
    {
        Refuse(RequestChecks.Check(request));
        var setup = new StudySetup(request);
        Refuse(setup.Refusals());
        return new(
            setup.Study.ChunkCount, request.Replications,
            (chunk, run) => setup.Study.RunChunk(chunk, run).ToBytes(),
            (chunks, _) => setup.Summarize(chunks.Select(StudyTally.FromBytes)));
    }

    internal static void Refuse(IReadOnlyList<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw new RefusedException(faults);
        }
    }

    private static ChunkedRun<TResult> Split<TResult>(IntervalRequest request, Func<IntervalReport, TResult> select)
    {
        Refuse(RequestChecks.Check(request));
        var problem = Problems.Fitted(request);
        Refuse(Refusals.Of(request, problem));
        var study = request.Verify is { } verify ? StudySetup.Verifying(problem, verify) : null;
        var resamples = request.Options.Methods.Any(MethodRules.IsBootstrap) ? request.Options.Resamples : 0;
        return new(
            study?.ChunkCount ?? 0, 1L + resamples + (study?.Replications ?? 0),
            (chunk, run) => study?.RunChunk(chunk, run).ToBytes() ?? [],
            (chunks, run) =>
            {
                var verified = study?.Summarize(chunks.Select(StudyTally.FromBytes)).Rows;
                var result = select(new(request, problem, verified, resamples > 0 ? run : run with { Progress = null }));
                run.Progress?.Invoke(1);
                return result;
            });
    }
}
