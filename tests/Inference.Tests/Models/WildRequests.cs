using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Tests.Models;

/// <summary>
/// Requests for any model, with too few data, ties, and units of any size. Their parts suit each other, so that they
/// reach the engine.
/// </summary>
internal sealed class WildRequests(int seed)
{
    private readonly Random random = new(seed);
    private double scale;
    private double spread;
    private bool isRounded;

    public LifetimeRequest Next()
    {
        var family = Pick(
            "weibull",
            "weibull",
            "lognormal",
            "normal",
            "exponential",
            Pick([.. FamilyCatalog.All]).Name);
        scale = family.StartsWith("unit", StringComparison.Ordinal) ? 0.1 : Pick(1, 1, 1000, 1e-200, 1e9, 1e200);
        spread = Pick(1, 1, 0.3, 1e-9, 0.01, 8);
        isRounded = random.Next(5) == 0;
        var model = Model(family);
        var hasEntry = random.Next(4) == 0;
        // Modes with both terms and intervals can take minutes on such data.
        var intervalShare = model is { Modes: not null, Terms: not null } ? 0 : Pick(0, 0, 0.3, 1);
        var records = Enumerable.Range(0, Pick(2, 9, 16, 24)).Select(_ => Record(model, hasEntry, intervalShare));
        var sample = new SampleGroup { Records = [.. records], Resolution = random.Next(12) == 0 ? 0.3 * scale : null };
        return new(model, new(sample))
        {
            Options = new()
            {
                Methods = [Pick(Method.Auto, Method.Auto, Pick(Enum.GetValues<Method>()))],
                Quantities = [Question(model)],
                Levels = [Pick(0.8, 0.8, 0.5)],
                Side = Pick(Enum.GetValues<Side>()),
                Estimator = Pick(default, default, default, Pick(Estimators(model))),
                Resampling = Pick(Enum.GetValues<Resampling>()),
                Draws = 500,
                Resamples = 24,
            },
            Verify = random.Next(25) == 0 ? new(10) : null,
        };
    }

    private static Estimator[] Estimators(Model model) => model switch
    {
        { Terms: null, Modes: null, Extension: null } => Enum.GetValues<Estimator>(),
        { Extension: Extension.Threshold } => [Estimator.MaximumSpacing],
        _ => [Estimator.MaximumLikelihood],
    };

    private Model Model(string family)
    {
        var shape = FamilyCatalog.Find(family)!.ShapeParameter?.Name;
        var takesTerms = FamilyListing.All.Single(each => each.Name == family).TakesTerms;
        var known = new Dictionary<string, double>();
        if (family == "unit-gamma-gompertz")
        {
            known["mu"] = 2;
        }

        Term[] terms = Pick<Term[]>(
            [new("x", Pick(Relation.Linear, Relation.Power, Relation.Arrhenius, Relation.Eyring))],
            [new("g", Relation.Category)],
            [new("x", Relation.Linear), new("g", Relation.Category), Term.Product("x", "g")]);
        var kind = takesTerms ? random.Next(8) : Pick(0, 3, 4, 6);
        var modes = new Dictionary<string, Model>
        {
            ["a"] = new(family) { Fixed = known },
            ["b"] = new(Pick("weibull", "exponential", kind == 5 ? "lognormal" : "gamma")),
        };
        if (kind < 4 && shape is not null && random.Next(5) == 0)
        {
            known[shape] = Pick(1, 2, 1e-6, 1e6);
        }

        var plain = new Model(family) { Fixed = known };
        return kind switch
        {
            0 => plain,
            1 or 2 => plain with { Terms = terms },
            3 => plain with { Terms = [new("g", Relation.Category)], CommonShape = false },
            4 => new(family) { Modes = modes },
            5 => new(family) { Modes = modes, Terms = terms },
            _ => plain with { Extension = Pick(Enum.GetValues<Extension>()) },
        };
    }

    private UnitRecord Record(Model model, bool hasEntry, double intervalShare)
    {
        var time = Time();
        var record = new UnitRecord
        {
            Count = Pick(1, 1, 1, 3),
            At = Conditions(model),
            Entry = hasEntry && random.Next(3) > 0 ? Pick(0.1, 0.5, 0.6) * time : null,
        };
        if (random.Next(4) == 0)
        {
            return record with { Time = time, Failed = false, Count = Pick(1, 5, 100_000_000) };
        }

        record = record with
        {
            Mode = model.Modes is null ? null : Pick("a", "b"),
            Until = random.Next(5) == 0 ? 2 * time : null,
        };
        return random.NextDouble() < intervalShare
            ? record with
            {
                From = Pick(record.Entry, 0.7 * time, time * (1 - 1e-12)),
                To = time,
            }
            : record with
            {
                Time = time,
                Failed = true,
            };
    }

    private Quantity Question(Model model)
    {
        var quantity = Pick(
            Quantity.Quantile(Pick(0.1, 0.5, 1e-12, 0.999)),
            Quantity.Reliability(Time() * Pick(1, 1, 1e-9, 1e3), Pick<double?>(null, null, Time())),
            Quantity.Hazard(Time()),
            Quantity.Mean(),
            Quantity.FutureFailure(1, Pick(1, 1000)),
            Quantity.RemainingLife(Time()),
            Quantity.FailureCount(Time()),
            model.Modes is null ? Quantity.Quantile(0.1) : Quantity.ModeShare("a", Pick<double?>(null, Time())));
        var isComparable = quantity.Kind
            is QuantityKind.Quantile or QuantityKind.Reliability or QuantityKind.Hazard or QuantityKind.Mean;
        return quantity with
        {
            At = Conditions(model),
            Versus = isComparable && random.Next(4) == 0 ? Conditions(model) : null,
            Exceeds = random.Next(6) == 0 ? Pick(0.5, scale) : null,
        };
    }

    private Dictionary<string, Condition>? Conditions(Model model) => model.Terms?
        .Where(term => term.Of is null)
        .ToDictionary(
            term => term.Variable, term => term.Variable == "x" ? new Condition(Pick(20.0, 80, 150)) : Pick("p", "q"));

    private double Time() =>
        scale * Math.Exp(spread * (isRounded ? random.Next(-2, 2) : (random.NextDouble() * 3) - 2));

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
