using Lifebound.Inference.Families;
using MathNet.Numerics;

namespace Lifebound.Inference.GoodnessOfFit;

internal enum Statistic
{
    KolmogorovSmirnov,
    AndersonDarling,
    Moran,
    Gini,
}

/// <summary>
/// The four statistics of a sample against a distribution, in forms that hold under censoring and are the textbook ones
/// for a complete sample. Not for use by two threads.
/// </summary>
internal sealed class FitStatistics
{
    public const int Count = 4;

    private readonly Buffer<double> ends = new(),
        logCdfs = new(),
        logSurvivals = new(),
        spacings = new();

    /// <param name="into">By <see cref="Statistic"/>; NaN where the sample has none.</param>
    public void Measure(SurvivalEstimate sample, in LifeDistribution distribution, Span<double> into)
    {
        (into[(int)Statistic.KolmogorovSmirnov], into[(int)Statistic.AndersonDarling]) = Distances(
            sample,
            distribution);
        (into[(int)Statistic.Moran], into[(int)Statistic.Gini]) = (double.NaN, double.NaN);
        if (!sample.HasIntervals && sample.Failures.Length >= 2)
        {
            var normalized = NormalizedSpacings(sample, distribution);
            into[(int)Statistic.Moran] = Moran(normalized, sample.Failures);
            into[(int)Statistic.Gini] = Gini(normalized);
        }
    }

    /// <summary>
    /// The value on a scale that does not depend on the number of failures, which a timed test leaves to chance. The
    /// means and variances are those of Cheng and Stephens (1989) and of Gail and Gastwirth (1978).
    /// </summary>
    public static double Standardize(Statistic statistic, double value, int failures) =>
        (statistic, failures + 1.0) switch
        {
            (Statistic.Moran, var m) => (value - (m * (Math.Log(m) + Constants.EulerMascheroni) - 0.5 - 1 / (12 * m)))
                / Math.Sqrt(m * (Math.PI * Math.PI / 6 - 1) - 0.5 - 1 / (6 * m)),
            (Statistic.Gini, _) => (value - 0.5) * Math.Sqrt(12.0 * (failures - 1)),
            _ => value,
        };

    /// <summary>sup |F̂ − F| and n∫(F̂ − F)² dF/(F(1 − F)), up to the last time that was observed.</summary>
    private (double Greatest, double Squared) Distances(SurvivalEstimate sample, in LifeDistribution distribution)
    {
        var steps = sample.Steps;
        var perStep = sample.HasIntervals ? 2 : 1;
        Span<double> x = ends.Take(perStep * steps.Length),
            logCdf = logCdfs.Take(x.Length),
            logSurvival = logSurvivals.Take(x.Length);
        for (var i = 0; i < steps.Length; i++)
        {
            x[perStep * (i + 1) - 1] = steps[i].To;
            x[perStep * i] = steps[i].From;
        }
        for (var i = 0; i < x.Length; i += Lanes)
        {
            var tails = distribution.Family.Standard.TailsAt(
                distribution.Standardize(distribution.Family.Axis.Forward(LoadPadded(x, i))),
                distribution.Shape);
            tails.LogCdf.StorePadded(logCdf, i);
            tails.LogSurvival.StorePadded(logSurvival, i);
        }

        double greatest = 0;
        double integral = 0;
        var last = new Probability(double.NegativeInfinity, 0);
        for (var i = 0; i < steps.Length; i++)
        {
            var from = new Probability(logCdf[perStep * i], logSurvival[perStep * i]);
            var to = perStep == 1 ? from : new Probability(logCdf[2 * i + 1], logSurvival[2 * i + 1]);
            double before = 1 - steps[i].Before - from.Cdf;
            double after = 1 - steps[i].After - to.Cdf;
            integral += AlongFlat(steps[i].Before, last, from);
            greatest = Math.Max(greatest, Math.Abs(before));
            if (double.IsPositiveInfinity(steps[i].To))
            {
                return (greatest, sample.Units * integral);
            }

            // Within an interval the estimate is unknown. The gap is taken as linear in the log odds, and fades at an
            // open end.
            var width = to.LogOdds - from.LogOdds;
            integral +=
                perStep == 1
                    ? 0
                    : (before * before + before * after + after * after) * (double.IsFinite(width) ? width / 3 : 0.5);
            greatest = Math.Max(greatest, Math.Abs(after));
            last = to;
        }
        return (greatest, sample.Units * (integral + AlongFlat(0, last, new Probability(0, double.NegativeInfinity))));
    }

    /// <summary>The Anderson-Darling integral over a stretch where the estimated survival is constant.</summary>
    private static double AlongFlat(double survival, in Probability from, in Probability to) =>
        (survival < 1 ? (1 - survival) * (1 - survival) * (to.LogCdf - from.LogCdf) : 0)
        + (survival > 0 ? survival * survival * (from.LogSurvival - to.LogSurvival) : 0)
        - (to.Cdf - from.Cdf);

    /// <summary>
    /// The cumulative hazard that all running units gather between one failure and the next. Under the true
    /// distribution these are independent unit exponential values, whoever is withdrawn when.
    /// </summary>
    private Span<double> NormalizedSpacings(SurvivalEstimate sample, in LifeDistribution distribution)
    {
        Span<double> atFailures = spacings.Take(sample.Failures.Length),
            atSuspensions = ends.Take(sample.SuspensionTimes.Length);
        CumulativeHazards(distribution, sample.Failures, atFailures);
        CumulativeHazards(distribution, sample.SuspensionTimes, atSuspensions);
        var running = sample.Units;
        var hazard = 0.0;
        var next = 0;
        for (var i = 0; i < atFailures.Length; i++)
        {
            var gathered = 0.0;
            for (; next < atSuspensions.Length && sample.SuspensionTimes[next] < sample.Failures[i]; next++)
            {
                gathered += running * (atSuspensions[next] - hazard);
                running = running - sample.SuspensionCounts[next];
                hazard = atSuspensions[next];
            }
            gathered += running * (atFailures[i] - hazard);
            running = running - 1;
            hazard = atFailures[i];
            atFailures[i] = Math.Max(gathered, 0);
        }
        return atFailures;
    }

    private static void CumulativeHazards(
        in LifeDistribution distribution,
        ReadOnlySpan<double> times,
        Span<double> into)
    {
        for (var i = 0; i < times.Length; i += Lanes)
        {
            (-distribution.LogSurvival(LoadPadded(times, i))).StorePadded(into, i);
        }
    }

    /// <summary>
    /// −Σ ln Dᵢ over the d + 1 spacings of the complete sample with these normalized spacings. Ties share one spacing.
    /// </summary>
    private static double Moran(ReadOnlySpan<double> normalized, ReadOnlySpan<double> times)
    {
        double hazard = 0;
        double sum = 0;
        for (int first = 0, end = 0; first < times.Length; first = end)
        {
            while (end < times.Length && times[end].Equals(times[first]))
            {
                end++;
            }
            var step = normalized[first] / (times.Length - first);
            sum += (end - first) * (hazard - Math.Log(-ExpM1(-step).First / (end - first)));
            hazard += step;
        }
        return sum + hazard;
    }

    /// <summary>Gail and Gastwirth's ΣΣ|Eᵢ − Eⱼ| / (2(d − 1)·ΣE). Sorts its argument.</summary>
    private static double Gini(Span<double> normalized)
    {
        normalized.Sort();
        double weighted = 0;
        double total = 0;
        for (var i = 0; i < normalized.Length; i++)
        {
            weighted += (2.0 * i + 1 - normalized.Length) * normalized[i];
            total += normalized[i];
        }
        return weighted / ((normalized.Length - 1) * total);
    }

    private readonly record struct Probability(double LogCdf, double LogSurvival)
    {
        public double Cdf { get; } = Math.Exp(LogCdf);

        public double LogOdds => LogCdf - LogSurvival;
    }
}
