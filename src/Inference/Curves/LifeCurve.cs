using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;

namespace Lifebound.Inference.Curves;

/// <summary>One law, point by point, and the probability paper on which it is a straight line.</summary>
internal sealed class LifeCurve(LifeDistribution life)
{
    public Family Family => life.Family;

    /// <summary>Whether the fit is a life without end, as it is when nothing failed.</summary>
    public bool IsEndless { get; private init; }

    public static LifeCurve Of(Distribution distribution) => new(FamilyCatalog.DistributionOf(distribution));

    /// <summary>
    /// The fitted law of each sample. A result's parameters would not do: at the edge of a family, or in extreme units,
    /// they leave the range of a double while the law is ordinary.
    /// </summary>
    public static LifeCurve[] Fit(Model[] models, LifeData[] data, bool commonShape = false, Estimator estimator = Estimator.MaximumLikelihood)
    {
        var bound = Array.ConvertAll(models, model => new BoundModel(model));
        var fitter = new Fitter(bound, commonShape, estimator);
        fitter.Fit(data);
        return [.. fitter.Fits.Select((fit, i) => new LifeCurve(fit.DistributionOf(bound[i])) { IsEndless = fit.Status == FitStatus.NoFailures })];
    }

    public double Survival(double x) => Math.Exp(life.LogSurvival(x).First);

    public double Cdf(double x) => life.Cdf(x, out _).First;

    public double Hazard(double x) => Math.Exp(life.TailsAt(x).LogHazard.First);

    public double Density(double x) => Math.Exp(life.LogDensity(x).First);

    public double Quantile(double probability) => life.Quantile(probability).First;

    /// <summary>A value's place across the paper: the family's score, which for Weibull is a multiple of ln x.</summary>
    public double Across(double x) => Family.Transform(Family.Axis.Forward(x), life.Shape).First;

    public double ValueAcross(double place) => Family.Axis.Backward(Family.Inverse(place, life.Shape)).First;

    /// <summary>A probability's place up the paper: the standard law's quantile, which for Weibull is ln(−ln(1 − p)).</summary>
    public double Up(double probability) => probability <= 0 ? double.NegativeInfinity
        : probability >= 1 ? double.PositiveInfinity
        : Family.Standard.Quantile(Log(probability), Log1P(-probability), life.Shape).First;
}
