using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Bootstrap;

/// <summary>The percentile, basic and studentized bootstrap, which share one set of resamples.</summary>
internal sealed class BootstrapMethod(MethodContext context) : IIntervalMethod
{
    public static readonly MethodRule Rule = new(
        [Method.BootstrapPercentile, Method.BootstrapBasic, Method.BootstrapT],
        context => new BootstrapMethod(context))
    {
        Obstacle = Obstacle,
        Work = size => size.Options.Resamples * ((size.Rows * size.RowCost) + size.Quantities),
        PreferComplement = [Method.BootstrapBasic, Method.BootstrapT],
        SizeOption = "resamples",
        Progress = options => (options.Resamples, 0),
    };

    private readonly FittedModel model = context.Model;
    private readonly IRefits refits = context.Model.NewRefits();
    private double[] values = [];
    private RandomStream stream;
    private bool isRun;

    public void Reset(RandomStream random)
    {
        stream = random;
        isRun = false;
    }

    public ConfidenceLimits? LimitsOf(Estimand estimand, Method method)
    {
        if (context.Options.Resampling == Resampling.Parametric && !isRun && !model.CanReplayEstimate)
        {
            return null;
        }

        Resample();
        if (refits.Count < Math.Max(10, context.Options.Resamples / 4) || !model.Identifies(estimand))
        {
            return null;
        }

        var estimate = estimand.At(model.Estimate).First;
        if (estimand is Prediction prediction)
        {
            return Drawn(Predict(prediction, method, estimate)) is { } predicted
                ? new DrawnLimits(predicted, estimand)
                : null;
        }

        var all = Take(refits.Count);
        var reflect = method == Method.BootstrapT ? model.Reflection : null;
        for (var first = 0; first < refits.Count; first += Lanes)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            var refit = refits.From(first);
            estimand.At(reflect?.Invoke(refit) ?? refit).StorePadded(all.Span, first);
        }

        if (reflect is not null)
        {
            return Drawn(all) is { } reflected ? new DrawnLimits(reflected, estimand) : null;
        }

        var error = 1.0;
        if (method == Method.BootstrapT)
        {
            error = model.StandardError(estimand);
            Studentize(all.Span, estimand, estimate);
        }

        return Drawn(all) is not { } drawn ? null
            : method == Method.BootstrapPercentile ? new DrawnLimits(drawn, estimand)
            : !double.IsFinite(estimate + error) || (error == 0 && estimand.IsShape) ? null
            : new ReflectedLimits(drawn, method == Method.BootstrapBasic ? 2 * estimate : estimate, error);
    }

    private static string? Obstacle(Method method, Situation situation) =>
        situation.Traits.WhyNoRefits(situation.Options.Resampling)
        ?? (method != Method.BootstrapPercentile && situation.Estimand is Prediction { IsCount: true }
            ? "a count is a whole number, which cannot be reflected or studentized"
            : null);

    private void Resample()
    {
        if (isRun)
        {
            return;
        }

        refits.Run(stream.Fork(0), context.Run);
        isRun = true;
        var asked = context.Options.Resamples;
        var failed = asked - refits.Count;
        if (failed > 0)
        {
            var effect =
                failed > asked / 100
                    ? "The bootstrap limits rest on the others and may be biased; prefer another method."
                    : "They were left out.";
            context.Warnings?.Add(
                WarningCodes.ResamplesWithoutFit,
                $"{failed} of {asked} resamples had no finite fit. {effect}");
        }
    }

    /// <summary>A resample whose estimate has left the range of a double lies infinitely far out.</summary>
    private void Studentize(Span<double> all, Estimand estimand, double estimate)
    {
        for (var i = 0; i < all.Length; i++)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            all[i] =
                all[i] == estimate ? 0
                : double.IsInfinity(all[i]) ? all[i]
                : (all[i] - estimate) / refits.StandardError(i, estimand);
        }
    }

    /// <summary>
    /// Percentile: a future value from each refit. Basic: the estimate plus the error of a refit's median against a
    /// future value from the fit. Studentized: that future value's probability under the refit, read back through the
    /// fit.
    /// </summary>
    private Memory<double> Predict(Prediction prediction, Method method, double estimate)
    {
        var each = context.WantsDetail && refits.Count <= 20_000 ? 4 * Lanes : Lanes;
        var all = Take(refits.Count * each);
        var fitted = model.Estimate.Copy();
        var random = stream.Fork(1);
        for (var i = 0; i < refits.Count; i++)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            var refit = refits.At(i);
            var source = method == Method.BootstrapPercentile ? refit : fitted;
            var shift = random.NextUniform();
            for (var part = 0; part < each; part += Lanes)
            {
                source.Future = Gaussian.Score((part + Indices + shift) / each, (each - part - Indices - shift) / each);
                var value = prediction.At(source);
                source.Future = 0;
                value =
                    method == Method.BootstrapBasic ? estimate + value - prediction.At(refit)
                    : method == Method.BootstrapT ? prediction.Transfer(value, refit, fitted)
                    : value;
                value.Store(all.Span[((i * each) + part)..]);
            }
        }

        return all;
    }

    private DrawnValues? Drawn(Memory<double> all)
    {
        var drawn = new DrawnValues(
            all,
            all.Length / refits.Count * Math.Max(refits.Count / 200, 1),
            context.WantsDetail);
        if (drawn.Lost > all.Length / 100)
        {
            context.Warnings?.Add(
                WarningCodes.ResamplesWithoutValue,
                $"{100.0 * drawn.Lost / all.Length:G3}% of the resamples gave no value or no standard error for "
                    + $"a quantity, and were left out.");
        }

        return drawn.Lost > all.Length / 2 ? null : drawn;
    }

    private Memory<double> Take(int count) =>
        (values = values.Length < count ? new double[count] : values).AsMemory(0, count);

    /// <summary>The distribution of centre − scale·V: its lower limit comes from V's upper quantile.</summary>
    private sealed class ReflectedLimits(DrawnValues values, double centre, double scale) : ConfidenceLimits
    {
        public override int Draws => values.Count;

        public override Limit At(in Tail tail)
        {
            var quantile = values.Quantile(1 - tail.Probability);
            return scale == 0 ? new(centre, 0) : new(centre - (scale * quantile.Value), scale * quantile.Error);
        }

        public override double PValue(double bound) =>
            scale == 0
                ? (centre <= bound ? 1 : 0)
                : 1 - values.ShareAtMost(Math.BitDecrement((centre - bound) / scale));
    }
}
