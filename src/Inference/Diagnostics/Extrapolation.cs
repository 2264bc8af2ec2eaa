using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// Finds quantities that lie so far beyond the data that the family or the relation, not the data, decides them.
/// </summary>
internal static class Extrapolation
{
    /// <summary>How many times the length of the test counts as far.</summary>
    private const double FarLater = 10;

    /// <summary>How many times as early as the first failure counts as far.</summary>
    private const double FarEarlier = 1e4;

    /// <summary>How many times the tested range of a stress counts as far.</summary>
    private const double FarOutside = 3;

    private const int MostCells = 200;

    /// <summary>Words that complete "The quantity ..."; null where it is not far out.</summary>
    /// <param name="span">The first failure and the last time of the sample.</param>
    public static string? Of(LifeModel model, Estimand estimand, double estimate, (double First, double Last) span)
    {
        var quantity = estimand.Quantity;
        if ((OfConditions(model, quantity.At) ?? OfConditions(model, quantity.Versus)) is { } words)
        {
            return words;
        }

        var time = estimand is FailureCount count
            ? count.OldestAge
            : (quantity.Age ?? 0)
                + (quantity.Time ?? (estimand is { IsTime: true, Parameter: null } ? estimate : double.NaN));
        if (!double.IsFinite(time) || model.Structure.SampleCount > 1 || quantity.Versus is not null)
        {
            return null;
        }

        if (estimand is not FailureCount && OfUnwatchedAges(model, quantity.Age ?? time) is { } unwatched)
        {
            return unwatched;
        }

        var support = model.Structure.Models[0].Family.Support;
        var (earliest, latest) =
            model.Structure.HasTerms && estimand is IOfPopulation { Population: var population }
                ? AtTestedConditions(model, population, time)
                : (time, time);
        var origin = double.IsFinite(support.Lower) ? support.Lower : Math.Min(span.First, 0);
        return earliest - origin > FarLater * (span.Last - origin) && span.Last > origin
                ? InvariantText.Of(
                    $"concerns ages more than {FarLater} times the oldest in the data, {span.Last:G4}"
                        + $"{(model.Structure.HasTerms ? ", even at the harshest conditions tested" : "")}")
            : latest > 0 && latest < span.First / FarEarlier && support.Lower == 0
                ? InvariantText.Of($"concerns ages less than a ten-thousandth of the first failure, {span.First:G4}")
            : null;
    }

    public static (double First, double Last) SpanOf(LifeData data)
    {
        var first = data.Intervals.Select(row => row.To).DefaultIfEmpty(double.PositiveInfinity).Min();
        first = data.Failures.Count > 0 ? Math.Min(first, data.Failures.Min()) : first;
        return (double.IsFinite(first) ? first : 0, data.Duration);
    }

    private static string? OfUnwatchedAges(LifeModel model, double age) =>
        model.Data[0].HasLateEntry
        && !model.Structure.HasTerms
        && model.Data[0].Rows.Min(row => row.Label.Entry) is var first
        && age < first
            ? InvariantText.Of($"concerns ages before any unit came under observation, at {first:G4}")
            : null;

    /// <summary>The ages at which the tested cells reach the same share failed.</summary>
    private static (double Earliest, double Latest) AtTestedConditions(
        LifeModel model,
        LifePopulation population,
        double time)
    {
        var tails = population.TailsAt(model.Estimate, time);
        var cells = model.Structure.Cells.Count;
        var ages = Enumerable
            .Range(0, Math.Min(cells, MostCells))
            .Select(cell =>
                model.Structure.PopulationsOf(0)(cell).Quantile(model.Estimate, tails.LogCdf, tails.LogSurvival).First)
            .ToList();
        return (ages.Min(), ages.Max());
    }

    private static string? OfConditions(LifeModel model, IReadOnlyDictionary<string, Condition>? conditions)
    {
        var cells = model.Structure.Cells;
        if (conditions is null || !model.Structure.HasTerms)
        {
            return null;
        }

        double[] row =
        [
            .. cells.Variables.Select(
                (variable, i) =>
                    !variable.IsCategory && conditions.TryGetValue(variable.Name, out var value)
                        ? value.Number ?? cells[0][i]
                        : cells[0][i]),
        ];
        foreach (
            var covariates in model.Structure.Components.Where(each => each.LocationIsFree)
                .Select(each => each.Covariates)
                .OfType<Covariates>())
        {
            // A scaled column runs from −1 to 1 over the tested conditions.
            var x = covariates.RowOf(row);
            if (covariates
                    .Free.Where(
                        (column, j) =>
                            column is { IsCategory: false, Second: null } && Math.Abs(x[j]) > 1 + (2 * FarOutside))
                    .FirstOrDefault() is
                { } far)
            {
                return $"is at a value of {far.Name} that lies beyond those tested by more than {FarOutside} times "
                    + $"their range";
            }
        }

        return null;
    }
}
