using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Posteriors;

/// <summary>A prior, as a log density in the coordinates of the general likelihood.</summary>
internal interface IChainPrior
{
    /// <summary>Whether the posterior integrates for the data at hand.</summary>
    bool IsProper { get; }

    Vec LogDensity(ReadOnlySpan<Vec> point);
}

/// <summary>Limits from draws of a posterior in any number of parameters, where no table can serve.</summary>
internal sealed class ChainMethod(MethodContext context, Func<FittedModel, IChainPrior> priorOf)
    : IIntervalMethod,
        IMayNotExist
{
    /// <summary>
    /// A large sample gets fewer draws than were asked for, so as to stay within about this much work.
    /// </summary>
    public const double MostWork = 5e7;

    private const int LeastDraws = 4096;

    private RandomStream stream;
    private IChainPrior? prior;
    private Vec[]? points;
    private double[] values = [];

    public bool Exists => (prior ??= priorOf(context.Model)).IsProper;

    public void Reset(RandomStream random)
    {
        stream = random;
        prior = null;
        points = null;
    }

    public ConfidenceLimits? LimitsOf(Estimand estimand, Method method)
    {
        if (!Exists)
        {
            return null;
        }

        var peak = context.Model.Peak;
        var size = peak.Likelihood.Size;
        points ??= Sample(peak);
        var count = Affordable(points.Length / size * Lanes, estimand.Cost / 2);
        values = values.Length < count ? new double[count] : values;
        var draw = peak.Likelihood.Structure.NewDraw();
        var over = context.Model.OverPeak(estimand);
        var future = stream.Fork(1);
        for (var i = 0; i < count / Lanes; i++)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            peak.Likelihood.Realize(points.AsSpan(i * size, size), draw);
            draw.Future = estimand is Prediction ? future.NextNormals() : 0;
            over.At(draw).Store(values.AsSpan(i * Lanes));
        }

        var drawn = new DrawnValues(values.AsMemory(0, count), Padded(count / 32), context.WantsDetail);
        return drawn.Lost > count / 100
            ? null
            : new DrawnLimits(drawn, estimand)
            {
                IsHeavy = estimand is { IsTime: true, IsBounded: false, Range.Lower: >= 0 },
                IsExact = method == Method.Fiducial && FiducialMethod.IsConditional(context.SituationOf(estimand)),
            };
    }

    private static int Affordable(int draws, double workEach) =>
        Padded((int)Math.Min(draws, Math.Max(LeastDraws, MostWork / workEach)));

    /// <summary>
    /// Where every unit entered late, the likelihood stays level as the model lets ever more fail before anyone looked,
    /// and no posterior would integrate. Half a unit that lived from new to the earliest entry rules that out.
    /// </summary>
    private static void AnchorEarlyLife(GeneralFit peak, LaneSample[] samples)
    {
        foreach (var part in peak.Likelihood.Structure.Components.DistinctBy(each => (each.Sample, each.Takes)))
        {
            var data = peak.Data[part.Sample];
            var labels = data.Rows.Select(row => row.Label).Where(label => part.Takes?.Invoke(label.Cell) != false);
            if (data.HasLateEntry
                && labels.DefaultIfEmpty(Label.None).MinBy(label => label.Entry) is { EnteredLate: true } first)
            {
                samples[part.Sample]
                    .Add(new(first.Entry, double.PositiveInfinity, 0, Label.None with { Cell = first.Cell }), 0.5);
            }
        }
    }

    private Vec[] Sample(GeneralFit peak)
    {
        var likelihood = peak.Likelihood.Fork();
        LaneSample[] samples =
        [
            .. peak.Data.Select(data =>
                LaneSample.Condensed(data, keepsFailures: likelihood.Structure.Extension is not null)),
        ];
        AnchorEarlyLife(peak, samples);
        likelihood.Load(samples);
        var draws = Affordable(
            context.Options.Draws,
            (samples.Sum(sample => sample.RowCount) + 20) * (likelihood.IsLinear ? 0.2 : 1));
        return new PosteriorChain(
            peak,
            point => likelihood.At(point) + prior!.LogDensity(point),
            stream.Fork(0),
            context.Run).Draw(draws / Lanes);
    }
}
