using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Models;

/// <summary>The limits at which the profile log-likelihood has dropped by half the square of a normal score.</summary>
internal interface IProfileLimits
{
    /// <summary>Whether the last limit rests on an end of a shape's range.</summary>
    bool WasOpen { get; }

    /// <summary>The greatest value for a positive score, the least for a negative one.</summary>
    double Extreme(double score);
}

/// <summary>
/// The fits of a model's resamples. Each resample has its own random stream, so threads do not change them.
/// </summary>
internal interface IRefits
{
    /// <summary>The resamples that have a fit.</summary>
    int Count { get; }

    void Run(RandomStream random, RunOptions run);

    /// <summary>Eight refits from this one on, one to a lane. The draw holds until the next call.</summary>
    Draw From(int first);

    /// <summary>One refit in every lane. The draw holds until the next call.</summary>
    Draw At(int resample);

    double StandardError(int resample, Estimand estimand);
}

/// <summary>
/// The seam between models and methods: a specification with its data and their fit. It offers the fit, a fit with a
/// quantity held, and a replay, for any number of parameters and populations. A study refills the data and fits again.
/// Not for use by two threads.
/// </summary>
internal abstract class FittedModel(Specification specification, LifeData[] data, TestDesign[] designs)
{
    public Specification Specification => specification;

    public ModelStructure Structure => specification.Structure;

    public LifeData[] Data => data;

    /// <summary>How each sample came about.</summary>
    public TestDesign[] Designs { get; set; } = designs;

    public DataTraits[] Traits { get; } = new DataTraits[data.Length];

    /// <summary>The specification's estimands for these data.</summary>
    public Estimand[] Estimands { get; private set; } = specification.Estimands;

    /// <summary>The first sample with no usable fit, after <see cref="Fit"/>.</summary>
    public int? Unfitted { get; private set; }

    /// <summary>Stops a long fit, and any later pass over the data.</summary>
    public virtual CancellationToken Cancellation { get; set; }

    /// <summary>The fit by the chosen estimator, in every lane.</summary>
    public abstract Draw Estimate { get; }

    /// <summary>The estimator that gave <see cref="Estimate"/>.</summary>
    public virtual Estimator Estimator => specification.Options.Estimator;

    /// <summary>The maximum of the general likelihood, from which held fits and replays start.</summary>
    public abstract GeneralFit Peak { get; }

    /// <summary>The fast model where it applies, and otherwise the general one.</summary>
    public static FittedModel Of(
        Specification specification,
        LifeData[] data,
        TestDesign[] designs,
        bool hasLateEntry) =>
        specification.Structure.IsPlain && !hasLateEntry
            ? new ShapeRateModel(specification, data, designs)
            : new GeneralModel(specification, data, designs);

    /// <summary>Fits the data as they now are, and returns whether every sample has a usable fit.</summary>
    public bool Fit()
    {
        Unfitted = FitData();
        Estimands = Array.ConvertAll(specification.Estimands, estimand => estimand.For(data[0]));
        return Unfitted is null;
    }

    /// <summary>One sample's log-likelihood at the estimate.</summary>
    public abstract double LogLikelihood(int sample);

    /// <summary>
    /// The change in a function for one standard error along each of the fit's independent directions.
    /// </summary>
    public abstract double[] Gradient(DrawFunction function);

    /// <summary>
    /// Whether the estimate of this function has a standard error, rather than lying at an edge or anywhere.
    /// </summary>
    public abstract bool IsRegular(Estimand estimand);

    /// <summary>False where the likelihood keeps rising as the quantity runs off, so that it has no estimate.</summary>
    public virtual bool Identifies(Estimand estimand) => true;

    /// <summary>Adds what a caller should know about one sample's fit.</summary>
    public abstract void Describe(int sample, WarningLog warnings);

    public abstract IRefits NewRefits();

    /// <summary>The fits with this quantity held.</summary>
    public Profile Hold(Estimand estimand) => new(Peak, OverPeak(estimand));

    /// <summary>
    /// The estimand as a function of the draws of <see cref="Peak"/>, where those are of a simpler model.
    /// </summary>
    public virtual Estimand OverPeak(Estimand estimand) => estimand;

    /// <summary>Why the model gives this quantity no value and no limits; null where it does.</summary>
    public virtual string? WhyUndefined(Estimand estimand) => null;

    /// <summary>A value that the data show the quantity cannot pass, as the first failure is for a threshold.</summary>
    public virtual double Ceiling(Estimand estimand) => double.PositiveInfinity;

    public virtual IProfileLimits ProfileLimits(Estimand estimand) => Hold(estimand);

    /// <summary>Replays one sample's test under any parameters.</summary>
    public SampleSimulator Simulator(int sample, Draw truth) =>
        SampleSimulator.Of(Designs[sample], Structure.PopulationsOf(sample), truth);

    /// <summary>
    /// False where a replay from these parameters would have far more failures than were seen, perhaps millions.
    /// </summary>
    /// <param name="structure">The model that the parameters belong to.</param>
    public bool CanReplay(ModelStructure structure, Draw truth) =>
        Designs
            .Index()
            .All(each =>
            {
                var most = (10 * Traits[each.Index].Failures) + 500;
                var populationOf = structure.PopulationsOf(each.Index);
                return Traits[each.Index].Units <= most
                    || each.Item.Condensed.Sum(cohort =>
                        cohort.ExpectedFailures(populationOf(cohort.Cell), truth).First) <= most;
            });

    public double StandardError(Estimand estimand) => Length(Gradient(estimand.At));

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

    /// <summary>Fits, sets the traits, and returns the first sample that has no usable fit.</summary>
    protected abstract int? FitData();
}
