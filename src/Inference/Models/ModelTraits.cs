using Lifebound.Domain.Requests;

namespace Lifebound.Inference.Models;

/// <summary>
/// What a model and its data allow, and what they cost. It needs no fit, so a study can be checked before it has any
/// data. Each reason completes "The method does not apply here: ...", and is null where there is none.
/// </summary>
/// <param name="events">The failures or other events that one replay has to draw.</param>
/// <param name="parameters">The free parameters that those events must tell.</param>
internal abstract class ModelTraits(double events, int parameters)
{
    /// <summary>A simulation costs a step for each event, or for each unit when units are resampled.</summary>
    public const double MostSimulated = 2e6;

    protected const string TooLargeToResample =
        "the sample is too large to resample, and large enough for the asymptotic methods";

    /// <summary>The model, for messages.</summary>
    public abstract string Name { get; }

    /// <summary>What a warning calls a limit of a quantity that has no estimate.</summary>
    public virtual string UnsureLimit => "A limit of a quantity that has no estimate";

    public double Events { get; init; } = events;

    public virtual int SampleCount => 1;

    /// <summary>What a replay costs to fit, against one of a Weibull with as many events.</summary>
    public virtual double Cost => 1;

    public virtual bool IsTooLargeToReplay => Events > MostSimulated;

    /// <summary>Why the estimate cannot be a centre for limits or a truth for resamples.</summary>
    public virtual string? WhyNoEstimate => null;

    /// <summary>Why no coverage can be simulated at the estimate.</summary>
    public virtual string? WhyNoTruth => WhyNoEstimate;

    /// <summary>Whether it can be fitted by other estimators than maximum likelihood.</summary>
    public virtual bool HasOtherEstimators => false;

    /// <summary>Whether the Jeffreys prior is known to suit it, however few the events.</summary>
    public virtual bool HasSoundPrior => false;

    /// <summary>Whether a replay that expects so many events costs about as much as those that were seen.</summary>
    public static bool IsNear(double expected, double seen) => expected <= (10 * seen) + 500;

    /// <summary>The events for each parameter, in the poorest part of the data that bears on a quantity.</summary>
    public virtual double EventsPerParameter(Estimand estimand) => Events / parameters;

    public virtual string? WhyNoProfile(Estimand estimand) => null;

    public virtual string? WhyNoRefits(Resampling resampling) =>
        resampling == Resampling.Nonparametric ? "this model has no units to resample"
        : IsTooLargeToReplay ? TooLargeToResample
        : WhyNoEstimate;

    /// <summary>Why <see cref="FittedModel.Posterior"/> has none under this method's prior.</summary>
    public virtual string? WhyNoPosterior(Method method) => "this model has no such distribution";

    /// <summary>Whether the model is a group of shifts, in which a quantity's fiducial limits are exact.</summary>
    public virtual bool IsConditional(Estimand estimand) => false;
}
