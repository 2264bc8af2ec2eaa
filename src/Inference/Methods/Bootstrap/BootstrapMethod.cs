using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Laws;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Bootstrap;

/// <summary>The percentile, basic and studentized bootstrap, which share one set of resamples.</summary>
internal sealed class BootstrapMethod(MethodContext context) : IIntervalMethod
{
    private readonly Refits refits = new(context);
    private double[] values = [];
    private RandomStream stream;
    private bool isRun;

    private Problem Problem => context.Problem;

    public void Reset(RandomStream random) => (stream, isRun) = (random, false);

    public ConfidenceLaw? LawOf(Measure measure, Method method)
    {
        Resample();
        if (refits.Count < Math.Max(10, context.Options.Resamples / 4))
        {
            return null;
        }
        var estimate = measure.At(Problem.AtFit()).First;
        if (measure is Prediction prediction)
        {
            return Drawn(Predict(prediction, method, estimate)) is { } predicted ? new DrawnLaw(predicted, measure) : null;
        }

        var all = Take(refits.Count);
        for (var first = 0; first < refits.Count; first += Lanes)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            measure.At(DrawFrom(first)).StorePadded(all.Span, first);
        }
        var error = 1.0;
        if (method == Method.BootstrapT)
        {
            error = new DeltaMethod(Problem.Models, Problem.Estimates.Fits, Problem.SharesShape).StandardError(measure);
            Studentize(all.Span, measure, estimate);
        }
        return Drawn(all) is not { } drawn ? null
            : method == Method.BootstrapPercentile ? new DrawnLaw(drawn, measure)
            : !double.IsFinite(estimate + error) || (error == 0 && measure.IsShape) ? null
            : new ReflectedLaw(drawn, method == Method.BootstrapBasic ? 2 * estimate : estimate, error);
    }

    private void Resample()
    {
        if (isRun)
        {
            return;
        }
        refits.Run(stream.Fork(0));
        isRun = true;
        var (asked, failed) = (context.Options.Resamples, context.Options.Resamples - refits.Count);
        if (failed > 0)
        {
            var effect = failed > asked / 100 ? "The bootstrap limits rest on the others and may be biased; prefer another method." : "They were left out.";
            context.Warnings?.Add(WarningCodes.ResamplesWithoutFit, $"{failed} of {asked} resamples had no finite fit. {effect}");
        }
    }

    /// <summary>A resample whose estimate has left the range of a double lies infinitely far out.</summary>
    private void Studentize(Span<double> all, Measure measure, double estimate)
    {
        for (var i = 0; i < all.Length; i++)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            all[i] = all[i] == estimate ? 0
                : double.IsInfinity(all[i]) ? all[i]
                : (all[i] - estimate) / new DeltaMethod(Problem.Models, refits[i], Problem.SharesShape).StandardError(measure);
        }
    }

    /// <summary>
    /// Percentile: a future value from each refit. Basic: the estimate plus the error of a refit's median against a
    /// future value from the fit. Studentized: that future value's probability under the refit, read back through the fit.
    /// </summary>
    private Memory<double> Predict(Prediction prediction, Method method, double estimate)
    {
        var each = context.WantsDetail && refits.Count <= 20_000 ? 4 * Lanes : Lanes;
        var all = Take(refits.Count * each);
        var (fitted, random) = (Problem.AtFit(), stream.Fork(1));
        for (var i = 0; i < refits.Count; i++)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            var (refit, shift) = (Draw.AtFit(Problem.Models, refits[i]), random.NextUniform());
            for (var part = 0; part < each; part += Lanes)
            {
                var future = Gaussian.Score((part + Indices + shift) / each, (each - part - Indices - shift) / each);
                var value = prediction.At((method == Method.BootstrapPercentile ? refit : fitted) with { Future = future });
                value = method == Method.BootstrapBasic ? estimate + value - prediction.At(refit)
                    : method == Method.BootstrapT ? prediction.Transfer(value, refit.First, fitted.First) : value;
                value.Store(all.Span[(i * each + part)..]);
            }
        }
        return all;
    }

    /// <summary>Eight refits, one to a lane.</summary>
    private Draw DrawFrom(int first)
    {
        Span<double> t = stackalloc double[Lanes], level = stackalloc double[Lanes], anchor = stackalloc double[Lanes];
        var draw = default(Draw);
        for (var sample = 0; sample < Problem.Models.Length; sample++)
        {
            var limit = double.NegativeInfinity;
            for (var lane = 0; lane < Lanes; lane++)
            {
                ref readonly var fit = ref refits[Math.Min(first + lane, refits.Count - 1)][sample];
                (t[lane], level[lane], anchor[lane]) = (fit.LogShape, fit.Level, fit.Anchor);
                limit = fit.Status == FitStatus.AtLimit ? Math.Max(limit, fit.LogShape) : limit;
            }
            draw.Set(sample, Problem.Models[sample].MemberAt(Shape.FromLog(Load(t)), Load(level), Load(anchor)), limit);
        }
        return draw;
    }

    private DrawnValues? Drawn(Memory<double> all)
    {
        var drawn = new DrawnValues(all, all.Length / refits.Count * Math.Max(refits.Count / 200, 1), context.WantsDetail);
        if (drawn.Lost > all.Length / 100)
        {
            context.Warnings?.Add(WarningCodes.ResamplesWithoutValue, $"{100.0 * drawn.Lost / all.Length:G3}% of the resamples gave no value or no standard error for a quantity, and were left out.");
        }
        return drawn.Lost > all.Length / 2 ? null : drawn;
    }

    private Memory<double> Take(int count) => (values = values.Length < count ? new double[count] : values).AsMemory(0, count);

    /// <summary>The law of centre − scale·V: its lower limit comes from V's upper quantile.</summary>
    private sealed class ReflectedLaw(DrawnValues values, double centre, double scale) : ConfidenceLaw
    {
        public override int Draws => values.Count;

        public override Limit At(in Tail tail)
        {
            var quantile = values.Quantile(1 - tail.Probability);
            return scale == 0 ? new(centre, 0) : new(centre - scale * quantile.Value, scale * quantile.Error);
        }

        public override double PValue(double bound) =>
            scale == 0 ? (centre <= bound ? 1 : 0) : 1 - values.ShareAtMost(Math.BitDecrement((centre - bound) / scale));
    }
}
