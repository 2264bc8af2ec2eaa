using Lifebound.Domain.Requests;

namespace Lifebound.Inference.Models;

/// <summary>
/// What methods, studies and the audit see of any model: its named parameters, its fit, and a simulator of its data.
/// The rest follows from the <see cref="Peak"/> of its likelihood, and a model overrides what it can do better. Not for
/// use by two threads.
/// </summary>
internal abstract class FittedModel(Specification specification)
{
    private const double LeastForNormalRoot = 5;

    public Specification Specification => specification;

    /// <summary>The specification's estimands for the data last fitted.</summary>
    public Estimand[] Estimands { get; protected set; } = specification.Estimands;

    public abstract ModelParameter[] Parameters { get; }

    /// <summary>Those of the data last fitted.</summary>
    public abstract ModelTraits Traits { get; }

    /// <summary>Stops a long fit, and any later pass over the data.</summary>
    public virtual CancellationToken Cancellation { get; set; }

    /// <summary>The maximum of the likelihood, from which held fits and replays start.</summary>
    public abstract Peak Peak { get; }

    /// <summary>
    /// The peak of the likelihood whose signed root is calibrated. A Monte Carlo test keeps its size with any
    /// statistic, so a quicker likeness will do, if the data and the replays are both fitted by it.
    /// </summary>
    public virtual Peak WorkingPeak => Peak;

    /// <summary>The fit by the chosen estimator, in every lane.</summary>
    public abstract Draw Estimate { get; }

    /// <summary>Whether a signed root's distribution is smooth, and barely changes with the held value.</summary>
    public virtual bool IsNearlyPivotal => false;

    /// <summary>
    /// Whether the data are enough for the large-sample theory of a signed root to apply to a quantity.
    /// </summary>
    public virtual bool HasNormalRoot(Estimand estimand) =>
        estimand is not Prediction && Traits.EventsPerParameter(estimand) >= LeastForNormalRoot && Peak.IsFirm;

    /// <summary>False where a replay from the estimate would have far more events than were seen.</summary>
    public virtual bool CanReplayEstimate => Peak.Likelihood.CanReplay(Estimate);

    /// <summary>
    /// For an estimator with no standard errors: the parameters from which the estimate strays as a refit strays from
    /// the estimate.
    /// </summary>
    public virtual Func<Draw, Draw>? Reflection => null;

    /// <summary>Why a quantity that the fit does not identify has no estimate.</summary>
    public virtual string WhyUnidentified =>
        "The data fit ever better as it grows or shrinks without end, so they bound it on one side at most.";

    /// <summary>Scaled first, since squares leave the range of a double in extreme units.</summary>
    public static double Length(ReadOnlySpan<double> gradient)
    {
        var size = 0.0;
        var squares = 0.0;
        foreach (var part in gradient)
        {
            size += Math.Abs(part);
        }

        foreach (var part in gradient)
        {
            squares += part / size * (part / size);
        }

        return size > 0 ? size * Math.Sqrt(squares) : size;
    }

    /// <summary>Fits the data as they now are, and returns whether there is a usable fit.</summary>
    public abstract bool Fit();

    /// <summary>The same model and design with no data yet, to be asked something else.</summary>
    public abstract FittedModel Blank(Specification other);

    /// <summary>Replaces the data by a simulated test, and returns how long each sample ran, with its events.</summary>
    public abstract (double Duration, double Events)[] Simulate(Draw truth, ref RandomStream random);

    /// <summary>The draw with these values in every lane. Every parameter must have one.</summary>
    public abstract Draw DrawOf(IReadOnlyDictionary<string, double> values);

    /// <summary>
    /// The change in a function for one standard error along each of the fit's independent directions.
    /// </summary>
    public virtual double[] Gradient(DrawFunction function) => Peak.Gradient(function);

    public double StandardError(Estimand estimand) => Length(Gradient(estimand.At));

    /// <summary>False where the likelihood keeps rising as the quantity runs off, so that it has no estimate.</summary>
    public virtual bool Identifies(Estimand estimand) => true;

    /// <summary>Whether a quantity's estimate has a standard error, rather than lying at an edge or anywhere.</summary>
    public abstract bool IsRegular(Estimand estimand);

    /// <summary>Why the model gives this quantity no value and no limits; null where it does.</summary>
    public virtual string? WhyUndefined(Estimand estimand) => estimand.WhyUndefined(this);

    /// <summary>A value that the data show the quantity cannot pass.</summary>
    public virtual double Ceiling(Estimand estimand) => double.PositiveInfinity;

    /// <summary>
    /// The estimand as a function of the draws of <see cref="Peak"/>, where those are of a simpler model.
    /// </summary>
    public virtual Estimand OverPeak(Estimand estimand) => estimand;

    /// <summary>The fits with this quantity held.</summary>
    public Profile Hold(Estimand estimand) => new(Peak, OverPeak(estimand), Ceiling(estimand));

    /// <summary>The same by the likelihood of <see cref="WorkingPeak"/>.</summary>
    public Profile HoldWorking(Estimand estimand) => new(WorkingPeak, OverPeak(estimand), Ceiling(estimand));

    public virtual IProfileLimits ProfileLimits(Estimand estimand) => Hold(estimand);

    public virtual IRefits NewRefits() => new PeakRefits(this);

    /// <summary>The posterior under a method's prior, where the traits give no reason against it.</summary>
    public virtual IPosterior Posterior(Method method) =>
        throw new NotSupportedException(Traits.WhyNoPosterior(method));
}
