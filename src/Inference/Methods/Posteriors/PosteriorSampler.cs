using Lifebound.Domain.Models;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods.Tables;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>
/// The likelihood times a weight: a prior for Bayes, or the Jacobian for the generalized fiducial sampler.
/// </summary>
internal sealed class PosteriorSampler : DensitySampler
{
    private readonly bool isFiducial;
    private readonly Jacobian[] jacobians;
    private readonly GammaIntercept[] gammas;
    private readonly InterceptGrid?[] grids;
    private readonly IInterceptSampler?[] intercepts;
    private readonly int columnsEach;

    /// <param name="allowsGrid">
    /// Whether there are columns for the general path; most samplers need one column for each sample.
    /// </param>
    public PosteriorSampler(ShapeGroup group, bool isFiducial, bool allowsGrid)
        : base(group)
    {
        this.isFiducial = isFiducial;
        columnsEach = allowsGrid ? InterceptGrid.Quantiles : 1;
        jacobians = [.. group.Samples.Select(sample => new Jacobian(sample))];
        gammas =
        [
            .. group.Samples.Select(
                (sample, i) => new GammaIntercept(ColumnOf(i), sample.Model.Family.Standard.ExposureSign)),
        ];
        grids = [.. group.Samples.Select((sample, i) => allowsGrid ? new InterceptGrid(sample, ColumnOf(i)) : null)];
        intercepts = new IInterceptSampler?[gammas.Length];
    }

    public override int Columns => ColumnOf(intercepts.Length);

    /// <summary>
    /// Where two location-scale samples share σ, the fiducial weight is the prior 1/σ. The sum of their Jacobians would
    /// give σ a degree of freedom too many.
    /// </summary>
    private bool UsesJacobian =>
        isFiducial && Group.Model.ShapeIsFree && !(Group.Samples.Length > 1 && Group.Model.Family.IsLocationScale);

    /// <summary>Whether some intercept's distribution is not a gamma one.</summary>
    public static bool NeedsGrid(ShapeGroup group, bool isFiducial) =>
        Array.Exists(group.Samples, sample => sample.Model.RateIsFree && !IsConjugate(sample, isFiducial));

    public override IInterceptSampler? InterceptSampler(int side) => intercepts[side];

    /// <summary>Returns false where the distribution does not exist, because its density does not integrate.</summary>
    public bool Load(in Fit fit)
    {
        try
        {
            for (var i = 0; i < intercepts.Length; i++)
            {
                var sample = Group.Samples[i];
                sample.RatePrior = isFiducial || !sample.Model.RateIsFree ? null : sample.Model.RatePrior;
                intercepts[i] =
                    !sample.Model.RateIsFree ? null
                    : IsConjugate(sample, isFiducial) ? gammas[i]
                    : grids[i];
                gammas[i].Anchor = sample.Anchor;
                gammas[i].Count = sample.Data.Failures.Count + ((sample.RatePrior as GammaPrior)?.Shape ?? 0);
                if (fit.Status == FitStatus.NoFailures && sample.RatePrior is null)
                {
                    return false;
                }
                if (UsesJacobian)
                {
                    jacobians[i].Load();
                }
            }
            return Tabulate(fit);
        }
        finally
        {
            Array.ForEach(Group.Samples, sample => sample.RatePrior = null);
        }
    }

    public override void Evaluate(in Vec t, Span<Vec> values)
    {
        var shape = Shape.FromLog(t);
        var usesJacobian = UsesJacobian;
        Vec logDensity = isFiducial || !Group.Model.ShapeIsFree ? 0 : LogShapePrior(shape);
        Vec logJacobian = double.NegativeInfinity;
        for (var i = 0; i < intercepts.Length; i++)
        {
            var sample = Group.Samples[i];
            if (sample.Data.RowCount == 0)
            {
                continue;
            }
            sample.SetShapes(shape);
            Vec intercept = 0;
            var tilt = usesJacobian && sample.Model.Family.Standard.UsesShape ? jacobians[i] : null;
            logDensity += intercepts[i] switch
            {
                InterceptGrid grid => grid.Integrate(shape, tilt, 1.0 / intercepts.Length, values, out intercept),
                GammaIntercept gamma => IntegrateGamma(sample, shape, gamma.Count, out values[ColumnOf(i)]),
                _ => sample.Profile(out intercept, out _),
            };
            if (usesJacobian)
            {
                // Two samples with a common shape add their Jacobians, each weighted by its number of pairs.
                var own =
                    jacobians[i].LogAt(shape, intercept - sample.AnchorTransform)
                    + Math.Log(Math.Max(0.5 * jacobians[i].Count * (jacobians[i].Count - 1.0), 1));
                logJacobian = Select(
                    IsFinite(logJacobian + own),
                    logJacobian + Softplus(own - logJacobian),
                    Max(logJacobian, own));
            }
            else if ((!isFiducial || Group.Model.ShapeIsFree) && sample.Model.RateIsFree)
            {
                // Priors are stated for the named parameter; this carries them over to the intercept.
                logDensity += Log(Abs(sample.Model.Family.RateLine(shape).Slope));
            }
        }
        values[0] = usesJacobian ? logDensity + logJacobian : logDensity;
        values[0] = Select(values[0] < double.PositiveInfinity, values[0], double.NegativeInfinity);
    }

    protected override Vec InterceptError(int first, ReadOnlySpan<Vec> t)
    {
        Span<Vec> values = stackalloc Vec[5];
        Vec worst = 0;
        for (var i = 0; i < intercepts.Length; i++)
        {
            if (intercepts[i] is { } intercept)
            {
                var column = ColumnOf(i) + (intercept is InterceptGrid ? InterceptGrid.MedianColumn : 0);
                Interpolation.Neighbours(Curve, column, first, values);
                var spread =
                    intercept is InterceptGrid
                        ? (Curve.ColumnFrom(column + 1, first) - values[2]) / InterceptGrid.ScoreStep
                        : 1 / Math.Sqrt(gammas[i].Count);
                worst = Max(worst, Interpolation.LeaveOneOutError(t, values) / spread);
            }
        }
        return worst;
    }

    /// <summary>A gamma prior is conjugate where the named parameter is θ times a function of λ.</summary>
    private static bool IsConjugate(Likelihood sample, bool isFiducial) =>
        sample.IsGammaInRate
        && (isFiducial
            || sample.Model.RatePrior is null
            || (sample.Model.RatePrior is GammaPrior
                && sample.Model.Family.RateLine(Shape.FromLog(1)).Slope.First
                    == sample.Model.Family.Standard.ExposureSign));

    /// <summary>
    /// ∫ θ^(d + a − 1)·e^(−θ(T + b)) dθ ∝ (T + b)^−(d + a), with T and b relative to H at the anchor.
    /// </summary>
    private static Vec IntegrateGamma(Likelihood sample, in Shape shape, double count, out Vec logExposure)
    {
        var family = sample.Model.Family;
        var logDensity = sample.ShapePart;
        logExposure = Log(sample.Exposure);
        if (sample.RatePrior is GammaPrior prior)
        {
            var logScale = family.RateLine(shape).Intercept - family.Standard.ExposureSign * sample.AnchorTransform;
            logDensity += prior.Shape * logScale;
            logExposure += Softplus(Math.Log(prior.Rate) + logScale - logExposure);
        }
        return logDensity - count * logExposure;
    }

    private int ColumnOf(int side) => 1 + side * columnsEach;

    /// <summary>As a density in t. Where λ → 0 is an ordinary point, 1/λ would not give a proper posterior.</summary>
    private Vec LogShapePrior(in Shape shape) =>
        (Group.Model.ShapePrior ?? Group.Samples[^1].Model.ShapePrior) switch
        {
            { } prior => prior.Shape * shape.Log - prior.Rate * shape.Value,
            null when Group.Model.Family.Limit is not null => shape.Log
                - (Group.Model.Family.ShapeIsScale ? 0 : 2 * Softplus(shape.Log - Group.Range.Start)),
            null => 0,
        };
}
