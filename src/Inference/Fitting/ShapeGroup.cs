using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Fitting;

/// <summary>One sample, or two that share a shape. Their fit is a search in that shape alone.</summary>
/// <param name="first">The index of the first of them among the model's samples.</param>
internal sealed class ShapeGroup(Likelihood[] samples, int first) : ILaneFunction
{
    /// <summary>Differences in a log-likelihood below this are taken for rounding.</summary>
    private const double Tie = 2e-9;

    /// <summary>
    /// How closely a refit places ln λ: still far inside the Monte Carlo error of any number of resamples.
    /// </summary>
    private const double RefitAccuracy = 3e-7;

    public Likelihood[] Samples => samples;

    public int First => first;

    public BoundModel Model => samples[0].Model;

    public ShapeRange Range { get; private set; }

    public bool HasLimit => Model.HasLimit && samples[^1].Model.HasLimit;

    /// <summary>The profile log-likelihood of t = ln λ.</summary>
    public Vec At(in Vec t)
    {
        var shape = Shape.FromLog(t);
        Vec sum = 0;
        foreach (var sample in samples)
        {
            sample.SetShapes(shape);
            sum += sample.Profile(out _, out _);
        }
        return sum;
    }

    /// <param name="near">A fit to like data, from which the search starts.</param>
    public void Fit(Span<Fit> fits, Fit? near)
    {
        fits.Clear();
        foreach (var sample in samples)
        {
            var data = sample.Data;
            sample.Reset();
            var hasFailed = data.Failures.Count + data.Intervals.Count + data.LeftCensored.Count > 0;
            var hasSurvived = data.Failures.Count + data.Intervals.Count + data.Suspensions.Count > 0;
            if (!data.IsPossible || (sample.Model.RateIsFree && !(hasFailed && hasSurvived)))
            {
                if (data.IsPossible && hasSurvived && Model.FixedLogShape is { } known)
                {
                    fits[0] = new(FitStatus.NoFailures, known, double.NegativeInfinity, sample.Anchor)
                    {
                        LeastLogShape = double.NegativeInfinity,
                    };
                }
                return;
            }
        }

        if (Model.FixedLogShape is { } fixedShape)
        {
            Range = new(fixedShape, double.NegativeInfinity, double.PositiveInfinity);
            Describe(fits, FitStatus.Interior, fixedShape, 0);
        }
        else if (TrySetRange())
        {
            FitShape(fits, near);
        }
    }

    private void FitShape(Span<Fit> fits, Fit? near)
    {
        var mayHaveTwoPeaks = !Model.Family.IsRegular || !Model.RateIsFree || !samples[^1].Model.RateIsFree;
        var (start, step) =
            mayHaveTwoPeaks ? (PeakSearch.Scan(this, Range), 0.08)
            : near is { Status: FitStatus.Interior, ShapeSd: < 0.5 } guess
                ? (guess.LogShape, Math.Max(guess.ShapeSd, 0.02))
            : (Range.Start, 0.3);
        var t = near is null
            ? PeakSearch.Find(this, Range, start, ref step)
            : PeakSearch.Find(this, Range, start, ref step, RefitAccuracy);
        if (double.IsNaN(t) && !mayHaveTwoPeaks)
        {
            t = PeakSearch.Find(this, Range, PeakSearch.Scan(this, Range), ref step);
        }
        if (double.IsNaN(t))
        {
            return;
        }

        // Censoring on the side that a family does not fold into its exposure can leave a peak beside the limit's
        // plateau.
        if (mayHaveTwoPeaks
            || (HasLimit && t < Range.Start - 1 && !(samples[0].IsGammaInRate && samples[^1].IsGammaInRate)))
        {
            t = PeakSearch.HighestPeak(this, Range, t, ref step);
        }
        Describe(fits, FitStatus.Interior, t, Math.Min(step, 0.1));
        var isInside = t > Range.Lower && t < Range.Upper;
        if (isInside && !HasLimit && fits[0].ShapeSd < 3)
        {
            return;
        }

        var probe = At(
            Load([t, t - 3, t + 3, Range.Lower, Range.Lower + 2, Range.Start, Range.Start + 2, Range.Start - 2]));
        var tie = Tie + 1e-13 * Math.Abs(probe[0]);
        if (HasLimit && probe[3] >= probe[0] - tie)
        {
            var isBounded = Math.Abs(probe[3] - probe[4]) < 1e-6 && OffsetsSettle();
            var isInformed = Math.Min(probe[5], Math.Min(probe[6], probe[7])) < probe[3] - 100 * tie;
            Describe(fits, isBounded && isInformed ? FitStatus.AtLimit : FitStatus.None, Range.Lower, 0);
        }
        else if (!isInside
            || !double.IsFinite(fits[0].ShapeSd)
            || probe[2] > probe[0] - 100 * tie
            || (probe[1] > probe[0] - 100 * tie && !(HasLimit && OffsetsSettle())))
        {
            fits.Clear();
        }
    }

    /// <summary>
    /// Whether λ → 0 leads to the family's limiting distribution. If the offset runs away, it leads to a point mass.
    /// </summary>
    private bool OffsetsSettle()
    {
        foreach (var sample in samples)
        {
            sample.SetShapes(Shape.FromLog(Range.Lower + Indices));
            sample.Profile(out var intercept, out _);
            var offset = intercept - sample.AnchorTransform;
            if (sample.Data.RowCount > 0 && !(Math.Abs(offset[0] - offset[2]) < 1e-2))
            {
                return false;
            }
        }
        return true;
    }

    private bool TrySetRange()
    {
        var start = 0.0;
        var lower = double.NegativeInfinity;
        var upper = double.PositiveInfinity;
        var count = 0;
        foreach (var sample in samples)
        {
            var span = sample.Data.Span;
            if (sample.Data.RowCount == 0 || (span.Spread == 0 && sample.Model.RateIsFree))
            {
                continue;
            }
            var range = Model.Family.RangeFor(
                span.Spread > 0 ? span : span with { Spread = span.Mean == 0 ? 1 : Math.Abs(span.Mean) });
            start = start + range.Start;
            lower = Math.Max(lower, range.Lower);
            upper = Math.Min(upper, range.Upper);
            count = count + 1;
        }
        lower = Math.Max(lower, -700);
        upper = Math.Min(upper, 700);
        var isUsable = count > 0 && double.IsFinite(start) && upper - lower > 4;
        Range = isUsable ? new(Math.Clamp(start / count, lower + 1, upper - 1), lower, upper) : default;
        return isUsable;
    }

    /// <summary>
    /// One more pass, centred on the peak, gives the intercepts and the curvatures by seven-point differences.
    /// </summary>
    private void Describe(Span<Fit> fits, FitStatus status, double t, double step)
    {
        const int Centre = 3;
        var shape = Shape.FromLog(t + step * Select(Indices < 7, Indices - Centre, 0));
        var firstDifference = Load([-1 / 60.0, 3 / 20.0, -3 / 4.0, 0, 3 / 4.0, -3 / 20.0, 1 / 60.0, 0]);
        var secondDifference = Load([1 / 90.0, -3 / 20.0, 3 / 2.0, 0, 3 / 2.0, -3 / 20.0, 1 / 90.0, 0]);
        var bend = 0.0;
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i].SetShapes(shape);
            var profile = samples[i].Profile(out var intercept, out var curvature);
            bend += (secondDifference * (profile - profile[Centre])).Sum();
            var isEmpty = samples[i].Data.RowCount == 0;
            fits[i] = new(
                isEmpty || double.IsFinite(profile[Centre] + intercept[Centre]) ? status : FitStatus.None,
                t,
                intercept[Centre],
                samples[i].Anchor)
            {
                Objective = isEmpty ? 0 : profile[Centre],
                InterceptPerShape = step > 0 ? (firstDifference * (intercept - intercept[Centre])).Sum() / step : 0,
                InterceptSd = samples[i].Model.RateIsFree ? 1 / Math.Sqrt(-curvature[Centre]) : 0,
                LeastLogShape = HasLimit ? Range.Lower : double.NegativeInfinity,
            };
        }
        for (var i = 0; i < samples.Length && step > 0; i++)
        {
            fits[i] = fits[i] with { ShapeSd = bend < 0 ? step / Math.Sqrt(-bend) : double.PositiveInfinity };
        }
    }
}
