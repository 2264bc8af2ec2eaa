using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Models;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The fast model, of a shape and a rate for each of one or two samples. Its fit is a search in the shape alone, and it
/// also offers that profile to the pivots and the tabulated posteriors.
/// </summary>
internal sealed class ShapeRateModel : LifeModel, IShapeProfile
{
    /// <summary>The 95% point of χ²(1), halved.</summary>
    private const double PlausibleDrop = 1.92;

    private const double FlatShapeSd = 3;

    private LifePeak? peak;

    public ShapeRateModel(Specification specification, LifeStructure structure, LifeData[] data, TestDesign[] designs)
        : base(specification, structure, data, designs)
    {
        var estimator = specification.Options.Estimator;
        Likelihood = new(Models, structure.CommonShape, Estimator.MaximumLikelihood);
        Estimates =
            estimator == Estimator.MaximumLikelihood ? Likelihood : new(Models, structure.CommonShape, estimator);
        Estimate = Structure.NewDraw();
    }

    public BoundModel[] Models => Structure.Models;

    /// <summary>The maximum-likelihood fit, on which the likelihood's methods build.</summary>
    public Fitter Likelihood { get; }

    /// <summary>The fit by the chosen estimator.</summary>
    public Fitter Estimates { get; }

    public override Draw Estimate { get; }

    /// <summary>
    /// A line on probability paper has no standard errors, so its own slope studentizes it. In a test that ends at a
    /// failure that is an exact pivot (Lawless 2003, 5.2).
    /// </summary>
    public override Func<Draw, Draw>? Reflection => Estimator == Estimator.RankRegression ? Reflect : null;

    public override LifePeak Peak => peak ??= FindPeak();

    public override CancellationToken Cancellation
    {
        get => base.Cancellation;
        set
        {
            base.Cancellation = value;
            foreach (var sample in Likelihood.Samples.Concat(Estimates.Samples))
            {
                sample.Cancellation = value;
            }

            peak?.Likelihood.Cancellation = value;
        }
    }

    /// <summary>Sets a draw to these fits.</summary>
    public Draw Fill(Draw draw, ReadOnlySpan<Fit> fits)
    {
        for (var i = 0; i < fits.Length; i++)
        {
            Structure.Components[i].Slot.Set(draw.Values, fits[i].DistributionOf(Models[i]), fits[i].LeastLogShape);
        }

        return draw;
    }

    public override double LogLikelihood(int sample)
    {
        var likelihood = Likelihood.Samples[sample];
        if (Estimates == Likelihood || likelihood.Data.RowCount == 0)
        {
            return Likelihood.Fits[sample].Objective;
        }

        var life = Structure.LifeIn(Estimate, sample);
        likelihood.SetShapes(life.Shape);
        return likelihood.At(life.Offset + likelihood.AnchorTransform, out _, out _).First;
    }

    public override double[] Gradient(DrawFunction function) => Gradient(function, Estimates.Fits, Structure.NewDraw());

    /// <summary>
    /// Nudges a fit both ways along each column of the Cholesky factor of its covariance. There are at most four, so
    /// one evaluation of eight lanes gives the whole gradient.
    /// </summary>
    public double[] Gradient(DrawFunction function, ReadOnlySpan<Fit> fits, Draw stencil)
    {
        const double Nudge = 1e-3;
        static Vec Column(int column) => Abs(Indices - ((2 * column) + 0.5)) < 1;
        var signs = Load([1, -1, 1, -1, 1, -1, 1, -1]);
        Vec steps = Nudge;
        for (var i = 0; i < fits.Length; i++)
        {
            ref readonly var fit = ref fits[i];
            var ofShape = Column(Structure.CommonShape ? 0 : i);
            var step = Nudge / Math.Max(1, fit.ShapeSd);
            var move = Select(ofShape, signs * step * fit.ShapeSd, 0);
            var intercept =
                fit.Intercept
                + (move * fit.InterceptPerShape)
                + Select(Column(2 + i), signs * Nudge * fit.InterceptSd, 0);
            var life = Models[i].DistributionAt(Shape.FromLog(fit.LogShape + move), intercept, fit.Anchor);
            Structure.Components[i].Slot.Set(stencil.Values, life, fit.LeastLogShape);
            steps = Select(ofShape, step, steps);
        }

        var values = function(stencil);
        var gradient = new double[Lanes / 2];
        for (var column = 0; column < gradient.Length; column++)
        {
            gradient[column] = 0.5 / steps[2 * column] * (values[2 * column] - values[(2 * column) + 1]);
        }

        return gradient;
    }

    /// <summary>
    /// At a limit the shape has no information matrix, and a parameter that went there with it has none either.
    /// </summary>
    public override bool IsRegular(Estimand estimand) =>
        Estimator != Estimator.RankRegression
        && (estimand.Parameter?.Component is not { } sample
            || Estimates.Fits[sample].Status switch
            {
                FitStatus.Interior => true,
                FitStatus.AtLimit => StandardError(estimand) > 0,
                _ => false,
            });

    public override IRefits NewRefits() => new ShapeRateRefits(this);

    public override IProfileLimits ProfileLimits(Estimand estimand) => new LikelihoodRegion(this, estimand);

    public override bool IsEndless(Estimand life) => Estimates.Fits[0].Status == FitStatus.NoFailures;

    public override Fault WhyUnfitted(Sample[] samples) => MissingEstimate.Of(this, samples);

    public override void Describe(int sample, WarningLog warnings)
    {
        var model = Models[sample];
        var family = model.Family;
        var fit = Estimates.Fits[sample];
        var group = Estimates.GroupOf(sample);
        var shape = Structure.PrefixOf(sample) + family.ShapeParameter?.Name;
        var rate = Structure.PrefixOf(sample) + family.RateParameter.Name;
        if (fit.Status == FitStatus.NoFailures)
        {
            warnings.Add(
                WarningCodes.NoFailures,
                $"Nothing failed, so the estimate is a life without end. "
                    + $"Only the limits on the side of a shorter life say anything.");
            return;
        }

        if (fit.Status == FitStatus.AtLimit)
        {
            warnings.Add(
                WarningCodes.FitAtEdge,
                $"The best fit is the limit {shape} = 0, where {family.Name} becomes {family.Limit}. "
                    + $"Estimates come from that distribution; standard errors and Wald limits treat {shape} as "
                    + $"known, and so run narrow.");
            return;
        }

        if (fit.ShapeSd > 1)
        {
            warnings.Add(
                WarningCodes.FlatLikelihood,
                $"The likelihood is flat in {shape}: its standard error exceeds its estimate. "
                    + $"Wald limits are not to be trusted; fix {shape} if it is known.");
        }
        else if (!family.IsRegular
            && model.ShapeIsFree
            && group.At(fit.LogShape).First - group.At(group.Range.Lower).First < PlausibleDrop)
        {
            warnings.Add(
                WarningCodes.FlatLikelihood,
                $"The likelihood is flat in {shape}: values near zero and very large ones fit almost as well as "
                    + $"the estimate. Wald limits are not to be trusted; fix {shape} if it is known.");
        }

        var value = Structure.Parameters.First(parameter => parameter.Name == rate).At(Estimate).First;
        if (!double.IsFinite(value) || (value == 0 && !family.RateParameter.IsLocation))
        {
            warnings.Add(
                WarningCodes.ParameterOutOfRange,
                $"The estimate of {rate} lies outside the range of a double, and shows as 0 or null. "
                    + $"Other quantities are computed from its logarithm and are not affected.");
        }

        if (group.Samples[0].Data.RowCount > 0
            && Math.Abs(family.Transform(fit.Anchor, Shape.FromLog(fit.LogShape)).First) > 1e8)
        {
            warnings.Add(
                WarningCodes.LowPrecision,
                $"The values agree in their first eight digits or more, so rounding affects {shape} and the "
                    + $"limits. Subtract a constant from the data if the family allows it.");
        }
    }

    protected override int? FitData()
    {
        peak = null;
        Likelihood.Fit(Data);
        if (Estimates != Likelihood)
        {
            Estimates.Fit(Data);
        }

        Fill(Estimate, Estimates.Fits);
        int? unfitted = null;
        for (var i = Data.Length - 1; i >= 0; i--)
        {
            Samples[i] = DataTraits.Of(Data[i], Likelihood.Samples[i].Data.Suspensions.Count > 0);
            unfitted = IsUsable(Likelihood.Fits[i]) && IsUsable(Estimates.Fits[i]) ? unfitted : i;
        }

        // Where the lives could all be equal, the search may stop on a level stretch and take it for a peak.
        for (var i = 0; i < Data.Length && unfitted is null; i++)
        {
            var isFlat = Samples[i].HasIntervals && Likelihood.Fits[i].ShapeSd > FlatShapeSd;
            unfitted = isFlat && !Peak.Likelihood.Estimable().Any ? i : null;
        }

        return unfitted;
    }

    /// <summary>
    /// With no failures there is still a bound, for a life; a system's reliability needs both distributions.
    /// </summary>
    private bool IsUsable(in Fit fit) => fit.IsFinite || (fit.Status == FitStatus.NoFailures && Models.Length == 1);

    private Draw Reflect(Draw refit)
    {
        var reflected = refit.Copy();
        foreach (var slot in Structure.Components.Select(component => component.Slot))
        {
            var (fit, own) = (slot.In(Estimate), slot.In(refit));
            var steeper = fit.Family.Transform(1, own.Shape) / fit.Family.Transform(1, fit.Shape);
            var shape = Shape.FromLog((2 * fit.Shape.Log) - own.Shape.Log);
            slot.Set(reflected.Values, new(fit.Family, shape, fit.Offset + ((fit.Offset - own.Offset) / steeper)));
        }

        return reflected;
    }

    /// <summary>It starts from this model's own fit, unless that lies so far out that the digits are lost.</summary>
    private LifePeak FindPeak()
    {
        if (!Likelihood.Fits[0].IsFinite)
        {
            return LifePeak.Of(Structure, this);
        }

        var fit = LifePeak.Of(Structure, this, Fill(Structure.NewDraw(), Likelihood.Fits));
        var own = Likelihood.Objective;
        return fit.Value > own - 0.01 - (1e-6 * Math.Abs(own)) ? fit : LifePeak.Of(Structure, this);
    }
}
