using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Analyses;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Studies;

namespace Lifebound.Inference;

/// <summary>
/// Intervals and simulation studies. The same request always gives the same numbers. <c>Check</c> lists what stands in
/// a request's way; <c>Run</c> and <c>Split</c> throw a <see cref="RefusedException"/> with that list if there is any.
/// </summary>
public static class Analysis
{
    /// <summary>Every reason why the request would be refused. It fits the model.</summary>
    public static IReadOnlyList<Fault> Check(IntervalRequest request) =>
        Binding.FaultsOf(() => Refusals.Accepted(request, default));

    /// <summary>Every reason why the study would be refused.</summary>
    public static IReadOnlyList<Fault> Check(StudyRequest request) => Binding.FaultsOf(() => _ = new StudyRun(request));

    /// <summary>The faults that can be seen without computing anything.</summary>
    public static IReadOnlyList<Fault> CheckForm(IntervalRequest request) => RequestChecks.Check(request);

    /// <summary>The faults that can be seen without computing anything.</summary>
    public static IReadOnlyList<Fault> CheckForm(StudyRequest request) => RequestChecks.Check(request);

    /// <summary>The faults of a call to <see cref="Simulate"/> that can be seen without computing anything.</summary>
    public static IReadOnlyList<Fault> CheckForm(Distribution model, Design design) =>
        SimulatedSample.CheckForm(model, design);

    /// <summary>Roughly what a well-formed request costs, at about 1e8 units to a second of one core.</summary>
    public static double Work(IntervalRequest request) => WorkEstimate.Of(request);

    /// <summary>Roughly what a well-formed study costs, at about 1e8 units to a second of one core.</summary>
    public static double Work(StudyRequest request) => WorkEstimate.Of(request);

    /// <summary>Fits a model to a sample, and finds limits for its quantities.</summary>
    public static LifetimeResult Run(LifetimeRequest request, RunOptions? options = null) =>
        Split(request, options).Run(options);

    /// <summary>Fits a strength and a stress, and finds limits for the system's reliability.</summary>
    public static StressStrengthResult Run(StressStrengthRequest request, RunOptions? options = null) =>
        Split(request, options).Run(options);

    /// <summary>Measures interval methods on simulated samples.</summary>
    public static StudyResult Run(StudyRequest request, RunOptions? options = null) => Split(request).Run(options);

    /// <summary>
    /// Checks and fits now, and gives the rest of the work in pieces. The options serve only this call.
    /// </summary>
    public static ChunkedRun<LifetimeResult> Split(LifetimeRequest request, RunOptions? options) =>
        new LifeIntervals(request, options?.Cancellation ?? default).ForLifetime();

    /// <summary>
    /// Checks and fits now, and gives the rest of the work in pieces. The options serve only this call.
    /// </summary>
    public static ChunkedRun<StressStrengthResult> Split(StressStrengthRequest request, RunOptions? options) =>
        new LifeIntervals(request, options?.Cancellation ?? default).ForSystem();

    /// <summary>Checks now, and gives the study in pieces.</summary>
    public static ChunkedRun<StudyResult> Split(StudyRequest request) => new StudyRun(request).Split();

    /// <summary>One sample from a model under a design, in a form that can be analysed as it is.</summary>
    public static Sample Simulate(Distribution model, Design design, long seed = IntervalOptions.DefaultSeed) =>
        SimulatedSample.Of(model, design, seed);

    /// <summary>
    /// Whether each row of limits that <c>Run</c> would give holds the truth, for a sample simulated from known
    /// parameters. It is what a study does with each of its samples, and for the calibrated likelihood far cheaper than
    /// the limits.
    /// </summary>
    /// <param name="request">The request, as for <c>Run</c>.</param>
    /// <param name="truth">The true value of every free parameter, named as a quantity would name it.</param>
    /// <param name="options">How to run.</param>
    public static IReadOnlyList<IntervalScore> Score(
        IntervalRequest request, IReadOnlyDictionary<string, double> truth, RunOptions? options = null) =>
        Scoring.Of(Refusals.Accepted(request, options?.Cancellation ?? default), truth, options ?? new());
}
