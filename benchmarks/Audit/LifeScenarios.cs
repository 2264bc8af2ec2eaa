using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Scenarios in which all units come from one population.</summary>
internal static class LifeScenarios
{
    public static Scenario Single(Dice dice)
    {
        var truth = AnyFamily(dice);
        var quantile = Populations.QuantilesOf(truth);
        string[] known = Populations.ShapeOf(truth.Family) is { } shape && dice.Chance(0.15) ? [shape] : [];
        var tests = new Observations(dice, quantile, dice.Size(2, 200));
        var observation = known.Length > 0 && dice.Chance(0.2) ? tests.OneShot(ages: 1) : tests.Any();
        return Scenario.Of(truth, observation, Question(dice, truth, quantile, known), known);
    }

    public static Scenario Prediction(Dice dice)
    {
        var truth = AnyFamily(dice);
        var quantile = Populations.QuantilesOf(truth);
        var units = dice.Size(1, 50);
        var quantity = dice.Chance(0.7)
            ? Quantity.FutureFailure(dice.Size(1, units), units)
            : Quantity.RemainingLife(quantile(dice.Uniform(0.05, 0.7)));
        return Scenario.Of(truth, new Observations(dice, quantile, dice.Size(2, 200)).Any(), quantity);
    }

    public static Scenario LateEntry(Dice dice)
    {
        var truth = AnyFamily(dice);
        var quantile = Populations.QuantilesOf(truth);
        var observation = new Observations(dice, quantile, dice.Size(4, 200)).LateEntry();
        return Scenario.Of(truth, observation, Question(dice, truth, quantile, []));
    }

    public static Scenario Visits(Dice dice)
    {
        var truth = AnyFamily(dice);
        var quantile = Populations.QuantilesOf(truth);
        var observation = new Observations(dice, quantile, dice.Size(4, 200)).Visits();
        return Scenario.Of(truth, observation, Question(dice, truth, quantile, []));
    }

    public static Scenario Modes(Dice dice)
    {
        var truth = CompetingModes(dice);
        var quantile = Populations.QuantilesOf(truth);
        var tests = new Observations(dice, quantile, dice.Size(10, 200)) { Share = dice.Uniform(0.15, 0.9) };
        var observation = dice.OneOf<Func<Observation>>(
            tests.Complete,
            tests.Timed,
            tests.Staggered, tests.LateEntry, tests.Readouts, tests.Rounded, tests.Visits)();
        var mode = dice.OneOf([.. truth.Modes!.Keys]);
        var time = quantile(dice.Uniform(0.05, 0.6));
        var quantity = dice.OneOf(
            Quantity.Quantile(0.1),
            Quantity.Reliability(time),
            Quantity.Quantile(0.1) with
            {
                Mode = mode,
            },
            Quantity.Reliability(time) with
            {
                Without = [mode],
            },
            Quantity.ModeShare(mode, time),
            Quantity.FutureFailure(),
            Quantity.RemainingLife(time),
            Quantity.Parameter(dice.OneOf([.. truth.Parameters.Keys])));
        return Scenario.Of(truth, observation, quantity);
    }

    public static Scenario Forecast(Dice dice)
    {
        var kind = dice.OneOf("weibull", "weibull", "lognormal", "log-logistic", "gamma", "exponential", "modes");
        var truth = kind == "modes" ? CompetingModes(dice) : Populations.Draw(kind, dice);
        var quantile = Populations.QuantilesOf(truth);
        var share = kind == "modes" ? dice.Uniform(0.1, 0.4) : dice.LogUniform(0.002, 0.3);
        var tests = new Observations(dice, quantile, dice.Size(kind == "modes" ? 15 : 4, 200)) { Share = share };
        var observation =
            dice.Chance(0.2) ? tests.LateEntry()
            : kind == "modes" ? tests.Staggered()
            : tests.Unfinished();
        var ahead = quantile(Math.Min(share * dice.LogUniform(1.5, 10), 0.8)) - quantile(share);
        var quantity = dice.OneOf(
            Quantity.FailureCount(ahead),
            Quantity.FailureCount(ahead),
            Quantity.FailureCount(ahead) with
            {
                MaxAge = quantile(share) + (0.7 * ahead),
            },
            Quantity.FailureCount(ahead) with
            {
                Fleet = [new(-0.2 * ahead, 500), new(quantile(share), dice.Size(10, 5000))],
            });
        return Scenario.Of(truth, observation, quantity);
    }

    public static Scenario Extension(Dice dice)
    {
        var plain = Populations.Draw(dice.OneOf("weibull", "weibull", "lognormal"), dice);
        var inner = Populations.QuantilesOf(plain);
        var extension = dice.OneOf(Enum.GetValues<Extension>());
        var fraction = dice.Uniform(0.1, 0.8);
        var parameters = extension switch
        {
            Domain.Models.Extension.Threshold => plain.Parameters.Append(
                new("threshold", inner(0.5) * dice.LogUniform(0.1, 3))),
            Domain.Models.Extension.LimitedPopulation => plain.Parameters.Append(new("fraction", fraction)),
            _ => Prefixed("first.", plain)
                .Concat(Prefixed("second.", Stretched(plain, Math.Pow(inner(0.9) / inner(0.1), dice.Uniform(0.8, 2)))))
                .Append(new("fraction", fraction)),
        };
        var truth = new Distribution(plain.Family, parameters.ToDictionary()) { Extension = extension };
        var isLimited = extension == Domain.Models.Extension.LimitedPopulation;
        var reach = isLimited ? fraction : 1;
        var quantile = Populations.QuantilesOf(truth);
        var failures = dice.Size(extension == Domain.Models.Extension.Mixture ? 30 : 10, 100);
        var tests = new Observations(dice, quantile, failures) { Share = reach * dice.Uniform(0.8, 0.99) };
        var observation = dice.OneOf<Func<Observation>>(isLimited ? tests.Timed : tests.Complete, tests.Timed)();
        var quantity = dice.OneOf(
            Quantity.Quantile(reach * dice.OneOf(0.1, 0.5)),
            Quantity.Reliability(quantile(reach * dice.Uniform(0.1, 0.7))),
            Quantity.Parameter(dice.OneOf([.. truth.Parameters.Keys])));
        return Scenario.Of(truth, observation, quantity);
    }

    /// <summary>A quantity that is no prediction.</summary>
    public static Quantity Question(Dice dice, Distribution truth, Func<double, double> quantile, string[] known)
    {
        var probability = dice.OneOf(0.001, 0.01, 0.1, 0.1, 0.3, 0.5);
        var time = quantile(probability);
        return dice.OneOf(
            Quantity.Parameter(
                dice.OneOf([.. truth.Parameters.Keys.Except(known).Except(Populations.ConstantsOf(truth))])),
            Quantity.Quantile(probability),
            Quantity.Quantile(probability),
            Quantity.Reliability(time),
            dice.OneOf(Quantity.Reliability(quantile(1.5 * probability) - time, time), Quantity.Hazard(time)),
            Quantity.Mean());
    }

    /// <summary>Every family, with the two that engineers use most drawn more often.</summary>
    public static Distribution AnyFamily(Dice dice) =>
        Populations.Draw(
            dice.Chance(0.25) ? dice.OneOf("weibull", "lognormal") : dice.OneOf(Populations.Families),
            dice);

    /// <summary>Modes whose B30 lives are near one another, so that each causes some of the failures.</summary>
    private static Distribution CompetingModes(Dice dice)
    {
        var life = dice.LogUniform(1, 1e5);
        var modes = new Dictionary<string, Model>();
        var parameters = new List<KeyValuePair<string, double>>();
        foreach (var name in dice.Chance(0.8) ? ["a", "b"] : (string[])["a", "b", "c"])
        {
            var mode = Populations.Draw(dice.OneOf("weibull", "weibull", "lognormal"), dice);
            var quantile = Populations.QuantilesOf(mode);
            modes[name] = new(mode.Family);
            parameters.AddRange(Prefixed($"{name}.", Stretched(mode, life / quantile(dice.Uniform(0.15, 0.4)))));
        }

        return new("weibull", parameters.ToDictionary()) { Modes = modes };
    }

    /// <summary>A Weibull or lognormal whose lives are so many times as long.</summary>
    private static Distribution Stretched(Distribution plain, double factor) =>
        plain with
        {
            Parameters = plain.Parameters.ToDictionary(
                each => each.Key,
                each =>
                    each.Key switch
                    {
                        "scale" => each.Value * factor,
                        "mu" => each.Value + Math.Log(factor),
                        _ => each.Value,
                    }),
        };

    public static IEnumerable<KeyValuePair<string, double>> Prefixed(string prefix, Distribution part) =>
        part.Parameters.Select(each => KeyValuePair.Create(prefix + each.Key, each.Value));
}
