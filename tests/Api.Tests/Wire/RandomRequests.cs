using System.Text.Json.Nodes;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Families;

namespace Lifebound.Api.Tests.Wire;

/// <summary>Makes requests that are mostly well formed but often extreme: tiny samples, ties, vast units, odd plans.</summary>
internal sealed class RandomRequests(int seed)
{
    private readonly Random random = new(seed);

    public (string Route, JsonObject Body) Next()
    {
        var (strength, stress) = (NextSetting(), NextSetting());
        var isCommon = Chance(0.3);
        stress = isCommon ? strength : stress;
        var (route, body) = random.Next(13) switch
        {
            < 5 => ("lifetime/intervals", WithOptions(Fitted(strength), strength)),
            < 7 => ("stress-strength/intervals", Pair(Fitted(strength), Fitted(stress), isCommon)),
            7 => ("lifetime/studies", WithOptions(Population(strength), strength)),
            8 => ("stress-strength/studies", Pair(Population(strength), Population(stress), isCommon)),
            9 => ("lifetime/fits", Fits(strength)),
            10 => ("lifetime/plans", Plan(strength)),
            11 => ("stress-strength/comparisons", Comparison(strength, stress)),
            _ => ("samples/simulate", Population(strength, withKnown: false)),
        };
        if (route.EndsWith("studies", StringComparison.Ordinal))
        {
            body["replications"] = Pick(1, 3, 8);
            body["nested"] = route[0] == 's' && Chance(0.3) ? true : null;
        }
        else if (route.EndsWith("intervals", StringComparison.Ordinal))
        {
            body["jointRegion"] = Chance(0.1);
            body["verify"] = Chance(0.1) ? new JsonObject { ["replications"] = 4 } : null;
        }

        if (body["nested"] is null)
        {
            body.Remove("nested");
        }

        if (Chance(0.15))
        {
            Spoil(body);
        }

        return ($"/v1/{route}", body);
    }

    private Setting NextSetting() =>
        new(Pick([.. FamilyCatalog.All]), Chance(0.7) ? Pick(1.0, 100) : Pick(1e-300, 1e-9, 1e9, 1e300), Pick(1, 1, 1, 1, 1e-9, 0.01, 10));

    private double Time(Setting setting)
    {
        var spread = setting.Spread * ((2 * random.NextDouble()) - 1);
        var support = setting.Family.Support;
        return double.IsFinite(support.Upper) ? 1 / (1 + Math.Exp(3 * spread))
            : support.Lower < 0 ? setting.Scale * (spread + Pick(0, 0, 0, 1))
            : setting.Scale * Math.Exp(spread);
    }

    private double Positive() => Chance(0.85) ? Math.Exp((4 * random.NextDouble()) - 2) : Pick(1e-300, 1e-8, 1, 1e3, 1e8, 1e300);

    private JsonObject Fitted(Setting setting)
    {
        var held = setting.Family.Parameters.Where(each => each.Role == ParameterRole.Constant || Chance(0.15)).ToList();
        var believed = setting.Family.Parameters.Except(held).Where(_ => Chance(0.15));
        return new JsonObject
        {
            ["family"] = setting.Family.Name,
            ["fixed"] = Map(held, _ => Positive()),
            ["priors"] = Map(believed, each => each.IsLocation
                ? new JsonObject { ["mean"] = Positive(), ["sd"] = Positive() }
                : new JsonObject { ["shape"] = Positive(), ["rate"] = Positive() }),
            ["baseline"] = Baseline(setting),
            ["sample"] = Chance(0.15) ? new JsonObject { ["groups"] = List(random.Next(1, 4), () => Test(setting)) } : Test(setting),
        };
    }

    private JsonObject Population(Setting setting, bool withKnown = true)
    {
        var (units, failures) = (Pick(1, 3, 10, 30), Pick(1, 2, 3, 6));
        var design = random.Next(6) switch
        {
            0 => new JsonObject { ["scheme"] = "complete", ["units"] = units },
            1 => new JsonObject { ["scheme"] = "type-i", ["units"] = units, ["endTime"] = Time(setting) },
            2 => new JsonObject { ["scheme"] = "type-ii", ["units"] = failures + Pick(0, 5, 1_000_000), ["stopAfter"] = failures },
            3 => new JsonObject { ["scheme"] = "progressive", ["removals"] = Removals(failures) },
            4 => new JsonObject
            {
                ["scheme"] = "progressive-hybrid",
                ["removals"] = Removals(failures),
                ["minFailures"] = random.Next(failures + 1),
                ["endTime"] = Time(setting),
            },
            _ => new JsonObject { ["scheme"] = "random", ["units"] = units, ["censoredShare"] = Pick(0, 0.3, 0.99) },
        };
        design["groups"] = Pick(1, 1, 1, 3);
        var population = Known(setting);
        population["design"] = design;
        if (withKnown)
        {
            population["known"] = new JsonArray([.. setting.Family.Parameters.Where(_ => Chance(0.15)).Select(each => (JsonNode)each.Name)]);
        }

        return population;
    }

    private JsonObject Known(Setting setting) => new()
    {
        ["family"] = setting.Family.Name,
        ["parameters"] = Map(setting.Family.Parameters, _ => Positive()),
        ["baseline"] = Baseline(setting),
    };

    private JsonObject Fits(Setting setting)
    {
        var model = Fitted(setting);
        model.Remove("priors");
        model.Remove("sample", out var sample);
        return new JsonObject { ["sample"] = sample, ["candidates"] = Chance(0.3) ? null : new JsonArray(model), ["resamples"] = 20 };
    }

    private JsonObject Plan(Setting setting) => new()
    {
        ["family"] = setting.Family.Name,
        ["fixed"] = Map(setting.Family.Parameters.Where(each => each.Role != ParameterRole.Rate), _ => Positive()),
        ["time"] = Time(setting),
        ["target"] = Pick(1e-300, 0.5, 0.8, 0.9 - 1e-9),
        ["expected"] = Pick(0.9, 1 - 1e-15),
        ["significance"] = Pick(1e-300, 0.05, 0.05, 0.999),
        [Chance(0.5) ? "power" : "failures"] = Pick(0.9, 1e-9, 1, 12, 1e9),
        ["units"] = Pick<int?>(null, 1, 1_000_000),
    };

    private JsonObject Comparison(Setting strength, Setting stress) => new()
    {
        ["stress"] = Known(stress),
        ["systems"] = List(2, () => new JsonObject
        {
            ["required"] = Pick(1, 1, 2),
            ["components"] = List(2, () => Known(Chance(0.8) ? strength : stress)),
        }),
    };

    private JsonObject? Baseline(Setting setting) =>
        setting.Family.TakesBaseline && Chance(0.5) && Pick([.. FamilyCatalog.All]) is var family
            ? new JsonObject { ["family"] = family.Name, ["parameters"] = Map(family.Parameters, _ => Positive()) }
            : null;

    private JsonObject Test(Setting setting)
    {
        var times = Enumerable.Range(0, Pick(0, 1, 2, 2, 3, 5, 8, 20)).Select(_ => Time(setting)).ToList();
        times.AddRange(times.Where(_ => Chance(0.1)).ToList());
        var (test, end) = (
            new JsonObject { ["failures"] = new JsonArray([.. times.Select(time => (JsonNode)time)]) }, times.Append(Time(setting)).Max());
        switch (random.Next(8))
        {
            case 0:
                test["censoring"] = new JsonObject { ["scheme"] = "type-i", ["units"] = times.Count + Count(), ["endTime"] = end };
                break;
            case 1:
                test["censoring"] = new JsonObject { ["scheme"] = "type-ii", ["units"] = times.Count + Count() };
                break;
            case 2:
                test["censoring"] = new JsonObject { ["scheme"] = "progressive", ["removals"] = Removals(times.Count) };
                break;
            case 3:
                var (least, planned) = (random.Next(times.Count + 1), times.Count + random.Next(3));
                test["censoring"] = new JsonObject
                {
                    ["scheme"] = "progressive-hybrid",
                    ["removals"] = Removals(planned),
                    ["minFailures"] = least,
                    ["endTime"] = end,
                };
                break;
            case 4:
                test["suspensions"] = List(
                    random.Next(1, 4), () => new JsonObject { ["time"] = Chance(0.1) ? 0 : Time(setting), ["count"] = Count() });
                break;
            case 5:
                test["intervals"] = List(random.Next(1, 5), () => Interval(Time(setting), Time(setting)));
                test["failures"] = Chance(0.5) ? null : test["failures"]!.DeepClone();
                break;
        }

        return test;
    }

    private JsonObject Interval(double a, double b) => new()
    {
        ["from"] = Chance(0.25) ? Pick<double?>(null, 0) : Math.Min(a, b),
        ["to"] = Chance(0.15) ? null : Math.Max(a, b),
        ["count"] = Pick(1, 1, 5, 40),
    };

    private JsonObject Pair(JsonObject strength, JsonObject stress, bool isCommon)
    {
        var components = Pick(1, 1, 6, 1000);
        var name = $"strength.{Pick([.. FamilyCatalog.Find((string)strength["family"]!)!.Parameters]).Name}";
        return WithMethods(new JsonObject
        {
            ["strength"] = strength,
            ["stress"] = stress,
            ["commonShape"] = isCommon && Chance(0.7),
            ["system"] = new JsonObject { ["required"] = random.Next(components) + 1, ["components"] = components },
            ["quantities"] = Chance(0.5) ? null : List(1, () => Chance(0.3)
                ? new JsonObject { ["kind"] = "parameter", ["name"] = name }
                : new JsonObject { ["kind"] = Pick("reliability", "failure-probability"), ["exceeds"] = Pick<double?>(null, 0.5) }),
        });
    }

    private JsonObject WithOptions(JsonObject body, Setting setting)
    {
        body["quantities"] = Chance(0.2) ? null : List(random.Next(1, 4), () => Quantity(setting));
        return WithMethods(body);
    }

    private JsonObject Quantity(Setting setting)
    {
        var quantity = random.Next(8) switch
        {
            0 => new JsonObject { ["kind"] = "parameter", ["name"] = Pick([.. setting.Family.Parameters]).Name },
            1 => new JsonObject { ["kind"] = "reliability", ["time"] = Chance(0.2) ? Pick(0, 1, 1e300) : Time(setting) },
            2 =>
                new JsonObject { ["kind"] = "reliability", ["time"] = Math.Abs(Time(setting)) * Pick(0, 0.1, 0.1), ["age"] = Time(setting) },
            3 => new JsonObject { ["kind"] = "hazard", ["time"] = Time(setting) },
            4 => new JsonObject { ["kind"] = "quantile", ["probability"] = Pick(1e-300, 1e-6, 0.1, 0.5, 1 - 1e-15) },
            5 => new JsonObject { ["kind"] = "mean" },
            6 => new JsonObject { ["kind"] = "future-failure", ["rank"] = Pick(1, 1, 2), ["units"] = Pick(2, 5, int.MaxValue) },
            _ => new JsonObject { ["kind"] = "remaining-life", ["age"] = Chance(0.2) ? 0 : Time(setting) },
        };
        quantity["exceeds"] = Chance(0.2) ? Pick(0.5, 1e-9) : null;
        return quantity;
    }

    private JsonObject WithMethods(JsonObject body)
    {
        body["methods"] = List(1, () => (Chance(0.2) ? Method.Auto : Pick(Enum.GetValues<Method>())).Name());
        body["levels"] = List(1, () => Pick(0.95, 0.95, 0.5, 1e-9, 1 - 1e-12));
        body["side"] = Pick(Enum.GetValues<Side>()).Name();
        body["estimator"] = Chance(0.15) ? "maximum-spacing" : null;
        body["resampling"] = Chance(0.3) ? "nonparametric" : null;
        (body["draws"], body["resamples"], body["seed"]) = (Pick(100, 333), Pick(20, 41), Pick(1, -1, long.MaxValue));
        return body;
    }

    /// <summary>Replaces one value, anywhere, with something out of place.</summary>
    private void Spoil(JsonNode node)
    {
        var children = (node as JsonObject)?.Select(each => each.Value) ?? node.AsArray();
        if (children.OfType<JsonNode>().ToArray() is [_, ..] present && Pick(present) is var child)
        {
            if (child is not JsonValue && Chance(0.8))
            {
                Spoil(child);
            }
            else
            {
                child.ReplaceWith(JsonNode.Parse(Pick("null", "0", "-1", "5e-324", "1.7e308", "-2147483648", "\"\"", "[]", "{}", "true")));
            }
        }
    }

    private int Count() => Pick(1, 1, 3, 10, 1_000_000);

    private JsonArray Removals(int failures) => List(failures, () => Pick(0, 0, 1, 4));

    private static JsonArray List(int count, Func<JsonNode> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private static JsonObject Map(IEnumerable<Parameter> parameters, Func<Parameter, JsonNode> value) =>
        new(parameters.Select(each => KeyValuePair.Create(each.Name, (JsonNode?)value(each))));

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <param name="Scale">The size of the times.</param>
    /// <param name="Spread">How far they scatter, in relation to it.</param>
    private sealed record Setting(Family Family, double Scale, double Spread);
}
