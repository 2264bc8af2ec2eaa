using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Models;

/// <summary>
/// The terms of a model that does not fall into components: an extension, or modes whose failures are known only to
/// intervals. They come from the population itself, and their derivatives from differences.
/// </summary>
internal sealed class PopulationTerms : ILikelihoodTerms, IPointFunction
{
    private static readonly MathNet.Numerics.Integration.GaussLegendreRule Rule = new(0, 1, 6);

    private readonly LaneLikelihood likelihood;
    private readonly Func<int, LifePopulation> populationOfCell;
    private readonly Dictionary<int, LifePopulation> populations = [];
    private readonly Differences differences;
    private readonly Draw draw;
    private LaneSample sample = new();

    public PopulationTerms(LaneLikelihood likelihood)
    {
        this.likelihood = likelihood;
        populationOfCell = likelihood.Structure.PopulationsOf(0);
        differences = new(likelihood.Coordinates, 1e-3);
        draw = likelihood.Structure.NewDraw();
    }

    /// <summary>Where there are terms, each row must be of one cell in all its lanes.</summary>
    public void Load(LaneSample sample) => this.sample = sample;

    public Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        var value = At(point);
        if (!gradient.IsEmpty)
        {
            differences.Take(this, point, value, gradient, information, isPrecise: sample.IsPooled);
            foreach (ref var curvature in information)
            {
                curvature = -curvature;
            }
        }

        return value;
    }

    public Vec At(ReadOnlySpan<Vec> point)
    {
        likelihood.Realize(point, draw);
        Vec sum = 0;
        foreach (ref readonly var row in sample.Failures.AsSpan())
        {
            sum +=
                (row.Count > 0)
                & (
                    row.Count
                    * (PopulationOf(row) is SeriesPopulation series
                            ? OfModes(series, row)
                            : PopulationOf(row).LogDensity(draw, row.From)));
        }

        foreach (ref readonly var row in sample.Suspensions.AsSpan())
        {
            sum += (row.Count > 0) & (row.Count * PopulationOf(row).LogSurvival(draw, row.From));
        }

        foreach (ref readonly var row in sample.Entries.AsSpan())
        {
            sum -= (row.Count > 0) & (row.Count * PopulationOf(row).LogSurvival(draw, row.From));
        }

        foreach (ref readonly var row in sample.Intervals.AsSpan())
        {
            sum +=
                (row.Count > 0)
                & (
                    row.Count
                    * (PopulationOf(row) is SeriesPopulation series
                            ? WithinByMode(series, row)
                            : Within(PopulationOf(row), row)));
        }

        return sum;
    }

    private LifePopulation PopulationOf(in LaneRow row)
    {
        var cell = (int)row.Cell.First;
        return populations.TryGetValue(cell, out var population)
            ? population
            : populations[cell] = populationOfCell(cell);
    }

    private Vec Within(LifePopulation population, in LaneRow row) =>
        Tails.Between(population.TailsAt(draw, row.From), population.TailsAt(draw, row.To), out _, out _);

    /// <summary>The density of the failure's own mode, and the survival of the others.</summary>
    private Vec OfModes(SeriesPopulation series, in LaneRow row)
    {
        Vec sum = 0;
        for (var mode = 0; mode < series.Modes.Length; mode++)
        {
            sum += Select(
                AreEqual(row.Mode, mode),
                series.Modes[mode].LogDensity(draw, row.From),
                series.Modes[mode].LogSurvival(draw, row.From));
        }

        return sum;
    }

    /// <summary>
    /// The chance that the mode strikes within the interval, times the mean survival of the others until it does.
    /// </summary>
    private Vec WithinByMode(SeriesPopulation series, in LaneRow row)
    {
        Vec term = 0;
        for (var mode = 0; mode < series.Modes.Length; mode++)
        {
            var isOwn = AreEqual(row.Mode, mode) & (row.Count > 0);
            if (!isOwn.Any)
            {
                continue;
            }

            var own = series.Modes[mode];
            var before = -own.LogSurvival(draw, row.From);
            var chance = -ExpM1(Min(own.LogSurvival(draw, row.To) + before, 0));
            Vec survival = 0;
            for (var node = 0; node < Rule.Order; node++)
            {
                // Nodes are crowded towards both ends, where the time is not smooth in the probability.
                var s = Rule.Abscissas[node];
                var time = own.AtCumulativeHazard(draw, before - Log1P(-chance * (s * s * (3 - (2 * s)))));
                survival += Rule.Weights[node] * 6 * s * (1 - s) * Exp(series.LogSurvivalOfOthers(mode, draw, time));
            }

            term = Select(isOwn, Log(chance * survival) - before, term);
        }

        return term;
    }
}
