using Lifebound.Domain.Quantities;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>The k-th of m new failures is the quantile at a Beta(k, m − k + 1) value.</summary>
internal sealed class FutureFailure(Quantity quantity, LifePopulation population)
    : Prediction(quantity, population.Support), IOfPopulation
{
    public static readonly QuantityRule Rule = new(QuantityKind.FutureFailure)
    {
        Takes = ["rank", "units", .. QuantityRule.OfAPopulation],
        WithDefaults = quantity => quantity with { Rank = quantity.Rank ?? 1, Units = quantity.Units ?? 1 },
        Check = (quantity, path, faults) =>
        {
            var rank = quantity.Rank ?? 1;
            var units = quantity.Units ?? 1;
            if (units < 1)
            {
                faults.Add($"{path}/units", $"There are {units} future units, but there must be at least 1.");
            }
            else if (rank < 1 || rank > units)
            {
                faults.Add(
                    $"{path}/rank",
                    $"There is no failure {rank} among {units} future units. "
                        + $"Give a rank of 1 to {units}, or more units.");
            }
        },
        Measure = Measure.Time,
        Name = (quantity, say) => quantity.Units is > 1 and var units
            ? $"time of failure {quantity.Rank ?? 1} among {say.Count(units, "new unit")}"
            : "life of a new unit",
        ForLife = (quantity, scope) => scope.Over(quantity, population => new FutureFailure(quantity, population)),
    };

    public override bool IsEquivariant => true;

    public LifePopulation Population => population;

    public override double HoldingCost => 3 + (2 * population.Cost);

    private QuantileTable Logits =>
        field ??= QuantileTable.LogitOfBeta(Quantity.Rank!.Value, Quantity.Units!.Value - Quantity.Rank.Value + 1.0);

    public override Vec At(Draw draw)
    {
        var tails = StandardDistribution.Logistic.TailsAt(Logits.At(draw.Future), default);
        return population.Quantile(draw, tails.LogCdf, tails.LogSurvival);
    }

    public override Vec ScoreOf(Draw draw, in Vec value)
    {
        var tails = population.TailsAt(draw, value);
        var first = Quantity.Units!.Value * tails.LogSurvival;
        return Quantity.Rank == 1
            ? Gaussian.ScoreOfLogs(Log1MExp(-first), first)
            : Logits.ScoreOf(tails.LogCdf - tails.LogSurvival);
    }

    public override Vec Transfer(in Vec value, Draw from, Draw to)
    {
        var tails = population.TailsAt(from, value);
        return population.Quantile(to, tails.LogCdf, tails.LogSurvival);
    }
}
