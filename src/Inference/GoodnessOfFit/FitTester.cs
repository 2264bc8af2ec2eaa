using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Data;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.GoodnessOfFit;

/// <summary>
/// Tests fits by a parametric bootstrap: each simulated sample is censored as the data were, and fitted again.
/// </summary>
internal sealed class FitTester(ObservedSample sample, int resamples, long seed)
{
    private const double Tie = 1e-9;
    private const double MostValuesDrawn = 1e6;
    private const int LeastUsable = 19;

    /// <summary>Reports one unit of progress for each resample, drawn or not.</summary>
    public FitTests Test(BoundModel model, Fit fit, WarningLog warnings, RunOptions run)
    {
        if (sample.DistinctTimes <= model.FreeParameters.Count)
        {
            warnings.Add(
                WarningCodes.TestOmitted,
                $"The fit is not tested: {model.FreeParameters.Count} free parameters can match the sample's "
                    + $"{sample.DistinctTimes} distinct times whatever the true law.");
            run.Progress?.Invoke(resamples);
            return new(null, null, null, null);
        }

        var observed = new double[FitStatistics.Count];
        new FitStatistics().Measure(sample.Estimate, fit.DistributionOf(model), observed);
        if (!sample.Estimate.HasIntervals && sample.Data.Failures.Count < 2)
        {
            warnings.Add(
                WarningCodes.TestOmitted,
                $"The Moran and Gini tests are left out: they need at least two failures.");
        }
        else if (observed.Take(sample.Estimate.HasIntervals ? 2 : observed.Length).Any(value => !double.IsFinite(value))
        )
        {
            warnings.Add(
                WarningCodes.TestOmitted,
                $"A statistic is infinite or undefined, and shows as null: "
                    + $"under this fit, a spacing or a tail is zero in double precision.");
        }

        var tallies = observed
            .Select((value, i) => new Tally((Statistic)i, value, sample.Data.Failures.Count))
            .ToArray();
        if (resamples > 0 && sample.CanBeReplayed && IsAffordable(model, fit, warnings))
        {
            Simulate(model, fit, tallies, run);
            var unusable = tallies
                .Where((_, i) => !double.IsNaN(observed[i]))
                .Select(tally => resamples - tally.Usable)
                .DefaultIfEmpty()
                .Max();
            if (unusable > 0.05 * resamples)
            {
                warnings.Add(
                    WarningCodes.FailedResamples,
                    $"{unusable} of {resamples} simulated samples had no fit, or too few failures to test it. "
                        + $"The p-values come from the rest, if there are {LeastUsable} or more.");
            }
        }
        else
        {
            run.Progress?.Invoke(resamples);
        }

        var distance = tallies[(int)Statistic.KolmogorovSmirnov].ToTest();
        return new(
            sample.IsComplete && distance is { Statistic: { } d }
                ? distance with
                {
                    NominalPValue = Kolmogorov.UpperTail(sample.Data.Failures.Count, d),
                }
                : distance,
            tallies[(int)Statistic.AndersonDarling].ToTest(),
            tallies[(int)Statistic.Moran].ToTest(),
            tallies[(int)Statistic.Gini].ToTest());
    }

    private bool IsAffordable(BoundModel model, Fit fit, WarningLog warnings)
    {
        var drawn = sample.ValuesDrawnUnder(fit.DistributionOf(model));
        var recorded = sample.Data.FailureCount + sample.Data.Suspensions.Count;
        if (drawn <= Math.Max(MostValuesDrawn / 50, Math.Min(20 * recorded, MostValuesDrawn + 2 * recorded)))
        {
            return true;
        }
        warnings.Add(
            WarningCodes.NoPValues,
            $"There are no p-values: under this fit each simulated test would draw about {drawn:G3} values, far "
                + $"more than the sample's {recorded}.");
        return false;
    }

    /// <summary>
    /// Every candidate sees the same random numbers, so its p-values do not depend on which others were asked for.
    /// </summary>
    private void Simulate(BoundModel model, Fit fit, Tally[] tallies, RunOptions run) =>
        Workers.Run(resamples, run, () =>
        {
            var simulator = SampleSimulator.Of(sample.Design, fit.DistributionOf(model));
            var fitter = new Fitter([model], commonShape: false, Estimator.MaximumLikelihood);
            var data = new LifeData();
            var estimate = new SurvivalEstimate();
            var statistics = new FitStatistics();
            var values = new double[FitStatistics.Count];
            return index =>
            {
                var random = new RandomStream(seed).Fork(index);
                simulator.Run(ref random, data);
                sample.Rounding?.Apply(data, model.Family.Support);

                // The observed sample had a fit and was open to a test, so it is ranked among the samples of which
                // the same is true.
                if ((sample.Estimate.HasIntervals || data.Failures.Count > model.FreeParameters.Count)
                    && fitter.Fit([data], [fit]))
                {
                    estimate.Load(data, run.Cancellation);
                    statistics.Measure(estimate, fitter.Fits[0].DistributionOf(model), values);
                    for (var i = 0; i < values.Length; i++)
                    {
                        tallies[i].Add(values[i], data.Failures.Count);
                    }
                }
                run.Progress?.Invoke(1);
            };
        });

    /// <summary>Where the observed statistic falls among the simulated ones. Safe from any thread.</summary>
    private sealed class Tally(Statistic statistic, double observed, int observedFailures)
    {
        private readonly double standardized = FitStatistics.Standardize(statistic, observed, observedFailures);
        private int usable;
        private int above;
        private int below;

        public int Usable => usable;

        public void Add(double value, int failures)
        {
            var simulated = FitStatistics.Standardize(statistic, value, failures);
            var margin = double.IsFinite(standardized) ? Tie * Math.Abs(standardized) : 0;
            Interlocked.Add(ref usable, double.IsNaN(simulated) ? 0 : 1);
            Interlocked.Add(ref above, simulated >= standardized - margin ? 1 : 0);
            Interlocked.Add(ref below, simulated <= standardized + margin ? 1 : 0);
        }

        /// <summary>
        /// The observed sample counts as one more, so that no p-value is zero and the test holds its size.
        /// </summary>
        public FitTest? ToTest()
        {
            if (double.IsNaN(observed) || usable < LeastUsable)
            {
                return double.IsNaN(observed) ? null : new(observed.OrNull(), null);
            }
            var (sides, beyond) = statistic == Statistic.Gini ? (2, Math.Min(above, below)) : (1, above);
            var tail = (1.0 + beyond) / (1.0 + usable);
            return new(observed.OrNull(), Math.Min(sides * tail, 1))
            {
                MonteCarloError = sides * Math.Sqrt(tail * (1 - tail) / usable),
                Resamples = usable,
            };
        }
    }
}
