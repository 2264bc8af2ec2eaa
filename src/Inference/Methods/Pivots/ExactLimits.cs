using Lifebound.Inference.Distributions;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Methods.Pivots;

/// <summary>The shape's limits are roots of its pivot, with no simulation.</summary>
internal sealed class ExactShapeLimits(PivotSampler pivot) : ConfidenceLimits
{
    public override double Median => At(Tail.AtScore(0)).Value;

    /// <summary>
    /// By the midpoint rule over the normal score; NaN where the shape is infinite with some probability.
    /// </summary>
    public override double Mean
    {
        get
        {
            const int Nodes = 256;
            const double Reach = 6.4;
            const double Step = 2 * Reach / Nodes;
            pivot.Tabulate();
            Span<double> t = stackalloc double[Nodes],
                positions = stackalloc double[Nodes];
            Span<int> cells = stackalloc int[Nodes];
            static Vec Scores(int first) => (first + Indices + 0.5) * Step - Reach;
            for (var i = 0; i < Nodes; i += Lanes)
            {
                Scores(i).Store(t[i..]);
            }
            pivot.Shapes.Draw(t, cells, positions);
            Vec sum = 0;
            Vec term = 0;
            for (var i = 0; i < Nodes; i += Lanes)
            {
                sum += term = Step * Exp(Gaussian.LogDensity(Scores(i)) + Load(t[i..]));
            }
            return pivot.Shapes.GreatestScore < Reach || term.Sum() > 1e-4 * sum.Sum() ? double.NaN : sum.Sum();
        }
    }

    public override Limit At(in Tail tail) => new(pivot.Group.Range.ShapeAt(pivot.Root(tail.Score)));

    public override double PValue(double bound) => bound < 0 ? 0 : Gaussian.Cdf(pivot.ScoreAt(Math.Log(bound)));
}

/// <summary>
/// With λ known, 2θT is χ²(2d), and a quantity monotone in θ takes its limits from θ's. After a timed end, θ's upper
/// limit uses χ²(2d + 2). With no failures that is the θ at which all survive with the chance of a miss, which
/// holds for any family.
/// </summary>
internal sealed class KnownShapeLimits : ConfidenceLimits
{
    private readonly Likelihood likelihood;
    private readonly Estimand estimand;
    private readonly Shape shape;
    private readonly LifeSlot slot;
    private readonly int failures;
    private readonly int sign;
    private readonly bool isTimed;
    private readonly bool risesWithRate;
    private readonly Draw draw;

    public KnownShapeLimits(IShapeProfile fitted, Estimand estimand, int sample)
    {
        this.estimand = estimand;
        slot = fitted.Structure.Components[sample].Slot;
        likelihood = fitted.Likelihood.Samples[sample];
        draw = fitted.Estimate.Copy();
        failures = likelihood.Data.Failures.Count;
        isTimed = fitted.Samples[sample].HasTimedEnd;
        sign = failures == 0 ? 1 : likelihood.Model.Family.Standard.ExposureSign;
        shape = Shape.FromLog(fitted.Likelihood.Fits[sample].LogShape);
        likelihood.SetShapes(shape);
        var probe = ValuesAt(InterceptsAt(2 * Indices - 7, failures + 1));
        risesWithRate =
            probe[Lanes - 1] > probe[0]
            || (probe[Lanes - 1] == probe[0] && ValuesAt(sign * double.NegativeInfinity).First < probe[0]);
    }

    public override double Median => ValuesAt(InterceptsAt(0, failures)).First;

    /// <summary>By the trapezoid rule over the normal score; NaN where its outermost terms still count.</summary>
    public override double Mean
    {
        get
        {
            Vec sum = 0;
            Vec size = 0;
            Vec edges = 0;
            for (var i = 0; i < 8; i++)
            {
                var score = 0.25 * (i * Lanes + Indices - 31.5);
                var term = 0.25 * Exp(Gaussian.LogDensity(score)) * ValuesAt(InterceptsAt(score, failures));
                sum = sum + term;
                size = size + Abs(term);
                edges = edges + Select(Abs(score) > 7.5, Abs(term), 0);
            }
            var isHeavy = estimand.IsTime && likelihood.Model.Family.HasHeavyTimes(shapeIsFree: false);
            return estimand.IsBounded ? Math.Clamp(sum.Sum(), estimand.Range.Lower, estimand.Range.Upper)
                : !isHeavy && edges.Sum() <= 1e-5 * size.Sum() ? sum.Sum()
                : double.NaN;
        }
    }

    public override Limit At(in Tail tail) =>
        new(
            ValuesAt(
                InterceptsAt(
                    risesWithRate ? tail.Score : -tail.Score,
                    failures + (isTimed && tail.IsUpper == risesWithRate ? 1 : 0))).First);

    private Vec InterceptsAt(in Vec score, int count)
    {
        if (count == 0)
        {
            return double.NegativeInfinity;
        }
        var logGamma = QuantileTable.LogOfGamma(count).At(score);
        return
            likelihood.IsGammaInRate
            && likelihood.Data.Failures.Count + Math.Max(likelihood.Model.Family.Standard.ExposureSign, 0) > 0
            ? sign * (logGamma - Log(likelihood.Exposure))
            : Map(logGamma, target =>
                Roots.OfRising(
                    intercept => Math.Log(-likelihood.At(intercept, out _, out _).First) - target,
                    0,
                    1,
                    -1e300,
                    1e300));
    }

    private Vec ValuesAt(in Vec intercept)
    {
        slot.Set(draw.Values, likelihood.Model.DistributionAt(shape, intercept, likelihood.Anchor));
        return estimand.At(draw);
    }
}
