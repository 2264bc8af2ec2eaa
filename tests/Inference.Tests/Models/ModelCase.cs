using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Tests.Methods;
using Lifebound.Inference.Tests.Oracles;
using Lifebound.Inference.Trials;

namespace Lifebound.Inference.Tests.Models;

/// <summary>A way to write down the same data.</summary>
internal sealed record Writing(double Unit = 1, bool IsReversed = false, bool HasCounts = true);

/// <summary>A model with some data, for <see cref="ConformanceTests"/>. A new model adds its own to the list.</summary>
/// <param name="Fit">Gives it fitted, with one quantity that has no unit.</param>
/// <param name="HasUnit">Whether a change of unit gives a model of the same kind.</param>
internal sealed record ModelCase(string Name, Func<Writing, FittedModel> Fit, bool HasUnit = true)
{
    private const int Units = 60;

    private static readonly string[] WithoutScale = ["chen", "unit-gompertz", "unit-gamma-gompertz"];

    private static readonly Term[] Load = [new("load", Relation.Linear)];

    public static IReadOnlyList<ModelCase> All { get; } =
    [
        new("pass/fail", _ => Fitted(new PassFail(trials: 200, failures: 30), PassFail.Reliability), HasUnit: false),
        new("readings", writing => Fitted(NormalReadings.Of(writing), NormalReadings.MeanOverSd)),
        .. FamilyCatalog.All.Select(family => Life(family.Name, PreciseMember.Typical(family.Name))),
        .. FamilyCatalog.All.Select(family => Life($"{family.Name}, late", PreciseMember.Typical(family.Name), true)),
        Life("known rate", PreciseMember.Typical("gamma"), known: "scale") with { HasUnit = false },
        Life("terms", Truth("weibull", ("intercept", 4), ("load", -0.5), ("shape", 2)) with { Terms = Load }),
        Life("threshold", Extended(Extension.Threshold, "weibull"), isInspected: false),
        Life("threshold, inspected", Extended(Extension.Threshold, "weibull")),
        Life("threshold, known shape", Extended(Extension.Threshold, "weibull"), true, false, "shape"),
        Life("threshold, gamma", Extended(Extension.Threshold, "gamma"), true),
        Life("limited", Extended(Extension.LimitedPopulation, "weibull"), true, false),
        Life("limited, inspected", Extended(Extension.LimitedPopulation, "weibull")),
        Life("mixture", Extended(Extension.Mixture, "weibull"), true, false),
        Life("mixture, inspected", Extended(Extension.Mixture, "weibull")),
        Life("modes", Modes(), true, false),
        Life("modes, inspected", Modes()),
        Life("modes with terms, inspected", Modes(Load)),
        Pair("two samples", "gompertz", commonShape: false),
        Pair("two samples, one shape", "weibull", commonShape: true),
    ];

    private static DualModel Fitted(DualLikelihood likelihood, Estimand estimand)
    {
        var model = new DualModel(new([estimand], new()), likelihood);
        model.Fit();
        return model;
    }

    private static Distribution Truth(string family, params (string, double)[] values) =>
        Oracle.Distribution(family, values);

    private static Distribution Extended(Extension extension, string family)
    {
        (string, double)[] values = extension switch
        {
            Extension.Threshold => [("shape", 3), ("scale", 10), ("threshold", 25)],
            Extension.LimitedPopulation => [("shape", 3), ("scale", 10), ("fraction", 0.6)],
            _ => [("first.shape", 3), ("first.scale", 9), ("second.shape", 6), ("second.scale", 40), ("fraction", 0.4)],
        };
        return Truth(family, values) with { Extension = extension };
    }

    private static Distribution Modes(Term[]? terms = null)
    {
        (string, double)[] wear = terms is null ? [("wear.scale", 55)] : [("wear.intercept", 4), ("wear.load", -0.3)];
        return Truth("weibull", [.. wear, ("wear.shape", 3), ("seal.eta", 0.04), ("seal.alpha", 0.006)]) with
        {
            Modes = new Dictionary<string, Model>
            {
                ["wear"] = new("weibull") { Terms = terms },
                ["seal"] = new("gompertz"),
            },
        };
    }

    private static ModelCase Life(
        string name, Distribution truth, bool isLate = false, bool isInspected = true, string? known = null)
    {
        var plain = Cases.ModelOf(truth);
        var model = plain with
        {
            Fixed = known is null ? plain.Fixed : new Dictionary<string, double> { [known] = truth.Parameters[known] },
            Terms = truth.Terms,
            Modes = truth.Modes,
            Extension = truth.Extension,
        };
        FittedModel Fit(Writing writing)
        {
            var sample = Observe(truth, writing, isLate, isInspected, out var middle);
            var at = sample.Groups[0].Records[0].At is null ? null : Cases.At("load", 0.5);
            var quantity = Quantity.Reliability(middle) with { At = at };
            return Binding.Fit(new LifetimeRequest(model, sample) { Options = new() { Quantities = [quantity] } });
        }

        return new(name, Fit, !WithoutScale.Contains(truth.Family));
    }

    private static ModelCase Pair(string name, string family, bool commonShape) => new(name, writing =>
    {
        ModelledSample Side(double scale) => new(
            new(family),
            Observe(PreciseMember.Typical(family), writing with { Unit = scale * writing.Unit }, true, true, out _));
        return Binding.Fit(new StressStrengthRequest(Side(1.5), Side(1)) { CommonShape = commonShape });
    });

    /// <summary>Two units of each simulated life, in a timed test that sees some late or at inspections.</summary>
    private static Sample Observe(Distribution truth, Writing writing, bool isLate, bool isInspected, out double middle)
    {
        var hasTerms = truth.Parameters.Keys.Any(name => name.EndsWith("load", StringComparison.Ordinal));
        Design Cell(double load) =>
            new(truth.Extension == Extension.LimitedPopulation ? new TypeIPlan(Units, 40) : new CompletePlan(Units))
            {
                At = hasTerms ? Cases.At("load", load) : null,
            };
        var groups = Analysis.Simulate(truth, hasTerms ? Design.OfCells(Cell(0), Cell(1)) : Cell(0), seed: 4).Groups;
        var lives = groups.SelectMany(
            group => group.Records.Concat(group.Failures.Select(time => new UnitRecord { Time = time })),
            (group, life) => (Time: life.Time!.Value * writing.Unit, life.Mode, group.At)).ToList();
        double[] times = [.. lives.Select(life => life.Time).Order()];
        double Look(int tenth) => 0.5 * (times[times.Length * tenth / 10] + times[(times.Length * tenth / 10) - 1]);
        middle = Look(5);
        var end = truth.Extension == Extension.LimitedPopulation ? 40 * writing.Unit : Look(9);
        var records = new List<UnitRecord>();
        foreach (var (i, (time, mode, at)) in lives.Index())
        {
            var isLateOne = isLate && i % 4 == 1;
            var unit = new UnitRecord { At = at, Entry = isLateOne ? Look(1) : null };
            var tenth = Enumerable.Range(1, 9).Count(each => Look(each) < time);
            if (!isLateOne || tenth > 0)
            {
                records.Add(time > end ? unit with { Time = end, Failed = false }
                    : isInspected && i % 3 == 0 && tenth is > 0 and < 9
                        ? unit with { From = Look(tenth), To = Look(tenth + 1), Mode = mode }
                    : unit with { Time = time, Failed = true, Mode = mode });
            }
        }

        var survivor = new UnitRecord { Time = end, Failed = false };
        records.AddRange(Enumerable.Repeat(survivor, Math.Max(Units - lives.Count, 0)));
        var rows = writing.HasCounts ? records.Select(each => each with { Count = 2 }) : records.Concat(records);
        return Cases.Records([.. writing.IsReversed ? rows.Reverse() : rows]);
    }
}
