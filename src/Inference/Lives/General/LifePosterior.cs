using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Lives;

/// <summary>A life model's posterior: under the design's prior for <c>jeffreys</c>, and otherwise under 1/σ.</summary>
internal sealed class LifePosterior(LifeModel model, Method method) : IPosterior
{
    private readonly LifePeak peak = model.Peak;
    private readonly DesignPrior? designed = method == Method.Jeffreys ? new(model) : null;

    /// <summary>Under 1/σ the likelihood must fall off in every direction, and have a failure to spare for σ.</summary>
    public bool IsProper => designed is not null || (!peak.RunsOff && model.Traits.Events >= peak.Likelihood.Size);

    public double Work => 2 * (20 + (0.5 * Likelihood.Cost) + (designed?.Cost ?? 0)) / Lanes;

    private LifeLikelihood[] Parts => field ??= [.. peak.Parts.Zip(model.Data, InEveryLane)];

    private LaneLikelihood Likelihood => field ??= LifePeak.Join(peak.Structure, Parts);

    public Vec LogDensity(ReadOnlySpan<Vec> point) =>
        Likelihood.At(point) + (designed?.LogDensity(point) ?? Invariant(point));

    /// <summary>
    /// Where every unit entered late, the likelihood stays level as the model lets ever more fail before anyone looked,
    /// and no posterior would integrate. Half a unit that lived from new to the earliest entry rules that out.
    /// </summary>
    private static LifeLikelihood InEveryLane(LifeLikelihood observed, LifeData data)
    {
        var sample = LaneSample.Condensed(data, keepsFailures: observed.Structure.Extension is not null);
        foreach (var part in observed.Structure.Components.DistinctBy(each => each.Takes).Where(_ => data.HasLateEntry))
        {
            var labels = data.Rows.Select(row => row.Label).Where(label => part.Takes?.Invoke(label.Cell) != false);
            if (labels.DefaultIfEmpty(Label.None).MinBy(label => label.Entry) is { EnteredLate: true } first)
            {
                sample.Add(new(first.Entry, double.PositiveInfinity, 0, Label.None with { Cell = first.Cell }), 0.5);
            }
        }

        var fork = observed.Fork();
        fork.Load(sample);
        return fork;
    }

    /// <summary>Flat in the coefficients and in ln σ.</summary>
    private Vec Invariant(ReadOnlySpan<Vec> point)
    {
        Vec sum = 0;
        for (var sample = 0; sample < peak.Parts.Length; sample++)
        {
            var own = peak.PointOf(sample, point);
            foreach (var frame in peak.Parts[sample].Frames)
            {
                var power = frame.Component.SlopeCount + (frame.InterceptIndex < 0 ? 0 : 1) + (frame.OwnsShape ? 1 : 0);
                sum -= frame.ShapeIndex < 0 ? 0 : power * Log(own[frame.ShapeIndex]);
            }
        }

        return sum;
    }
}
