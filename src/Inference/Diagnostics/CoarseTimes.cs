using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// Finds rounding that matters, by fitting again with each failure as the interval that it may stand for.
/// </summary>
internal static class CoarseTimes
{
    /// <summary>A shift of this many standard errors nearly doubles the misses on one side of a 95% interval.</summary>
    private const double Shift = 0.25;

    /// <summary>That times were rounded up is only a guess, so it must matter more.</summary>
    private const double ShiftIfRoundedUp = 0.5;

    private const int MostSurveyed = 2000;

    /// <summary>
    /// What the times look like, in words that complete "The failure times ..."; null where rounding does not matter.
    /// </summary>
    public static string? Of(LifeModel model, int sample)
    {
        var failures = model.Data[sample].Failures;
        var stride = (failures.Count / MostSurveyed) + 1;
        double[] surveyed = [.. Enumerable.Range(0, failures.Count / stride).Select(i => failures[i * stride])];
        double[] times = [.. surveyed.Distinct().Order()];
        var repeats = 1 - ((double)times.Length / surveyed.Length);
        if (times.Length < 2 || (repeats == 0 && times.Length < 4))
        {
            return null;
        }

        var rounding = Rounding.Of(times);
        var spread = times[3 * times.Length / 4] - times[times.Length / 4];
        if (rounding is not null
            && (rounding.StepAt(times[times.Length / 2]) * Math.Sqrt(failures.Count) > 0.3 * spread
                || rounding.StepAt(times[0]) > 0.3 * Math.Abs(times[0]))
            && (Moves(
                    model,
                    sample,
                    time => (time - (rounding.StepAt(time) / 2), time + (rounding.StepAt(time) / 2)),
                    Shift)
                || (repeats >= 0.2
                    && Moves(model, sample, time => (time - rounding.StepAt(time), time), ShiftIfRoundedUp))))
        {
            return $"seem to be rounded to {rounding}";
        }

        (double, double) SinceTheLast(double time) =>
            (
                LifeData.CountUpTo(times, Math.BitDecrement(time)) is > 0 and var earlier
                    ? times[earlier - 1]
                    : time - (times[1] - times[0]),
                time);
        return repeats >= 0.5 && Moves(model, sample, SinceTheLast, ShiftIfRoundedUp)
            ? "take few values, as if they were the times of inspections"
            : null;
    }

    private static bool Moves(LifeModel model, int sample, Func<double, (double From, double To)> widen, double shift)
    {
        var rows = model.Data[sample]
            .Rows.GroupBy(
                row => row with { Count = 0 },
                (row, alike) => row with { Count = alike.Sum(each => each.Count) });
        LifeData[] data = [.. model.Data];
        data[sample] = LifeData.Of(
            rows.Select(row =>
                row.IsExact && widen(row.From) is var (from, to) && from < to
                    ? row with { From = Math.Max(from, row.Label.Entry), To = to }
                    : row));
        var other = model.With(data);
        if (!other.Fit())
        {
            return true;
        }

        var exact = model;
        if (model.Estimator != Estimator.MaximumLikelihood && model.Structure.IsPlain)
        {
            exact = model.With(model.Data);
            exact.Fit();
        }

        return model.Structure.FreeParameters.Any(parameter =>
        {
            Vec Linked(Draw draw) => parameter.Range.Link(parameter.At(draw));
            return Math.Abs((Linked(other.Estimate) - Linked(exact.Estimate)).First) is var moved
                && double.IsFinite(moved)
                && moved > shift * FittedModel.Length(exact.Gradient(Linked));
        });
    }
}
