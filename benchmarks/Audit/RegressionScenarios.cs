using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Accelerated tests, and tests that compare designs.</summary>
internal static class RegressionScenarios
{
    private const double UseCelsius = 50;

    public static Scenario Accelerated(Dice dice)
    {
        var (plain, quantile) = Baseline(dice);
        var relation = dice.OneOf(Relation.Arrhenius, Relation.Power, Relation.Linear);
        double X(double celsius) =>
            relation switch
            {
                Relation.Arrhenius => 11604.518 / (celsius + 273.15),
                Relation.Power => Math.Log(celsius),
                _ => celsius,
            };

        // The hottest cell is the baseline, and the coolest lives up to three spreads longer.
        var levels = dice.Size(2, 5);
        var spread = Math.Log(quantile(0.7) / quantile(0.3));
        var slope = dice.Uniform(0.5, 3) * spread / (X(100) - X(180));
        var other = dice.Chance(0.3) ? dice.Uniform(-0.5, 0.5) * spread : (double?)null;
        var cells =
            from level in Enumerable.Range(0, levels)
            from volts in other is null ? [0] : (double[])[0, 1]
            let celsius = 180 - (80.0 * level / (levels - 1))
            select (
                At(celsius, other is null ? null : volts),
                Math.Exp((slope * (X(celsius) - X(180))) + (volts * other ?? 0)));
        var parameters = Regressed(plain, -slope * X(180));
        parameters["celsius"] = slope;
        List<Term> terms = [new("celsius", relation)];
        if (other is { } coefficient)
        {
            parameters["volts"] = coefficient;
            terms.Add(new("volts", Relation.Linear));
        }

        var truth = new Distribution(plain.Family, parameters) { Terms = terms };
        var use = At(UseCelsius, other is null ? null : 0);
        var useTime = quantile(dice.OneOf(0.01, 0.1, 0.5)) * Math.Exp(slope * (X(UseCelsius) - X(180)));
        var quantity = dice.OneOf(
            Quantity.Quantile(dice.OneOf(0.001, 0.01, 0.1, 0.5)) with
            {
                At = use,
            },
            Quantity.Quantile(0.1) with
            {
                At = use,
            },
            Quantity.Reliability(useTime) with
            {
                At = use,
            },
            Quantity.Mean() with
            {
                At = use,
            },
            Quantity.Quantile(0.5) with
            {
                At = use,
                Versus = At(150, other is null ? null : 1),
            },
            Quantity.Parameter(dice.OneOf([.. parameters.Keys])),
            Quantity.FutureFailure() with
            {
                At = use,
            });
        string[] known = dice.Chance(0.1) && quantity.Name != "celsius" && quantity.Versus is null ? ["celsius"] : [];
        return Scenario.Of(truth, Test(dice, quantile, [.. cells]), quantity, known);
    }

    public static Scenario Comparison(Dice dice)
    {
        var (plain, quantile) = Baseline(dice);
        var spread = Math.Log(quantile(0.7) / quantile(0.3));
        string[] levels = dice.Chance(0.75) ? ["a", "b"] : ["a", "b", "c"];
        var gains = levels.ToDictionary(level => level, level => level == "a" ? 0 : dice.Uniform(-0.5, 1) * spread);
        var isCommon = plain.Family == "exponential" || dice.Chance(0.7);
        var parameters = isCommon ? Regressed(plain, 0) : [];
        foreach (var (level, gain) in gains)
        {
            if (!isCommon)
            {
                foreach (var (name, value) in plain.Parameters)
                {
                    parameters[$"design={level}.{name}"] =
                        name == "scale" ? value * Math.Exp(gain)
                        : name == "mu" ? value + gain
                        : value;
                }
            }
            else if (level != "a")
            {
                parameters[$"design={level}"] = gain;
            }
        }

        static Dictionary<string, Condition> Of(string level) => new() { ["design"] = level };
        var truth = new Distribution(plain.Family, parameters)
        {
            Terms = [new("design", Relation.Category)],
            CommonShape = isCommon,
        };
        var quantity = dice.OneOf(
            Quantity.Quantile(dice.OneOf(0.1, 0.5)) with
            {
                Versus = Of("a"),
            },
            Quantity.Reliability(quantile(0.3)) with
            {
                Versus = Of("a"),
            },
            Quantity.Hazard(quantile(0.3)) with
            {
                Versus = Of("a"),
            },
            Quantity.Quantile(0.1));
        var test = Test(dice, quantile, [.. gains.Select(each => (Of(each.Key), Math.Exp(each.Value)))]);
        return Scenario.Of(truth, test, quantity with { At = Of("b") });
    }

    private static (Distribution, Func<double, double>) Baseline(Dice dice)
    {
        var plain = Populations.Draw(
            dice.OneOf("weibull", "weibull", "lognormal", "lognormal", "log-logistic", "exponential"),
            dice);
        return (plain, Populations.QuantilesOf(plain));
    }

    private static Dictionary<string, Condition> At(double celsius, double? volts) =>
        volts is { } value ? new() { ["celsius"] = celsius, ["volts"] = value } : new() { ["celsius"] = celsius };

    /// <summary>The plain model's spread, and its location as an intercept with this added.</summary>
    private static Dictionary<string, double> Regressed(Distribution plain, double shift) =>
        plain.Parameters.Select(each =>
                each.Key switch
                {
                    "scale" => ("intercept", Math.Log(each.Value) + shift),
                    "rate" => ("intercept", shift - Math.Log(each.Value)),
                    "mu" => ("intercept", each.Value + shift),
                    _ => (each.Key, each.Value),
                })
            .ToDictionary();

    /// <param name="cells">The conditions of each, and how many times the baseline's its lives are.</param>
    private static Observation Test(
        Dice dice,
        Func<double, double> quantile,
        (Dictionary<string, Condition> At, double Factor)[] cells)
    {
        var units = dice.Size(4, 60);
        var share = dice.Uniform(0.3, 0.9);
        var end = quantile(share) * Math.Exp(cells.Average(cell => Math.Log(cell.Factor)));
        var readouts = dice.Size(3, 12);
        var scheme = dice.OneOf("complete", "type-II", "timed", "timed", "timed apart", "readouts");
        CensoringPlan Plan(double factor) =>
            scheme switch
            {
                "complete" => new CompletePlan(units),
                "type-II" => new TypeIIPlan(units, Math.Max(2, (int)(share * units))),
                "timed" => new TypeIPlan(units, end),
                "timed apart" => new TypeIPlan(units, quantile(share) * factor),
                _ => new InspectionPlan(
                    units,
                    [.. Enumerable.Range(1, readouts).Select(i => quantile(share * i / readouts) * factor)]),
            };
        var design = Design.OfCells([.. cells.Select(cell => new Design(Plan(cell.Factor)) { At = cell.At })]);
        var title = $"{cells.Length} cells of {units}, {scheme}, share {share:F2}";
        return dice.Chance(0.5)
            ? new(title, design)
            : new($"{title}, as records", design) { Write = (sample, _) => Writing.Unplanned(sample) };
    }
}
