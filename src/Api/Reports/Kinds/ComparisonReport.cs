using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Systems;
using Lifebound.Inference;
using Lifebound.Inference.Curves;
using Lifebound.Inference.Verdicts;

namespace Lifebound.Api.Reports.Kinds;

/// <summary>Systems are numbered from 1 on the page, and from 0 in the CSV table, as in the result.</summary>
internal sealed class ComparisonReport(ComparisonRequest request, ComparisonResult result, string? unit) : JobReport
{
    private static readonly (string Name, string Key, Func<StochasticOrders, Ordering?> Of)[] Orders =
    [
        ("Usual", "usual", orders => orders.Usual),
        ("Hazard rate", "hazardRate", orders => orders.HazardRate),
        ("Reversed hazard rate", "reversedHazardRate", orders => orders.ReversedHazardRate),
        ("Likelihood ratio", "likelihoodRatio", orders => orders.LikelihoodRatio),
        ("Mean residual life", "meanResidualLife", orders => orders.MeanResidualLife),
        ("Dispersive", "dispersive", orders => orders.Dispersive),
        ("Convex transform", "convexTransform", orders => orders.ConvexTransform),
        ("Star", "star", orders => orders.Star),
        ("Superadditive", "superadditive", orders => orders.Superadditive),
    ];

    public override Answer Answer
    {
        get
        {
            var ranked = result.Systems.Index().OrderBy(each => each.Item.FailureProbability)
                .ThenByDescending(each => each.Item.Reliability)
                .ToList();
            var best = ranked[0];
            var basis = $"The stress is {Words.Of(request.Stress)}. Every parameter is taken as known.";
            if (ranked is not [_, var next, ..])
            {
                var risk = Digits.Of(best.Item.FailureProbability);
                return new(
                    $"The system's reliability is {Reliability(best.Item)}; it fails with probability {risk}.", basis);
            }
            if (Verdict.AreAlike(best.Item, next.Item))
            {
                return new($"Systems {Math.Min(best.Index, next.Index) + 1} and {Math.Max(best.Index, next.Index) + 1} "
                    + $"are equally reliable under this stress, at {Reliability(best.Item)}"
                    + (ranked.Count > 2 ? ", and no other is more so." : "."), basis);
            }
            var usual = result.Pairs.Where(pair => pair.First == best.Index || pair.Second == best.Index)
                .Select(pair => pair.Orders.Usual)
                .ToList();
            var always = usual.Contains(Ordering.Neither) ? " Under some other stress it would not be."
                : usual.Contains(null) ? ""
                : " It is at least as reliable under any other stress.";
            return new(
                $"System {best.Index + 1} is the {(ranked.Count == 2 ? "more" : "most")} reliable under this stress: "
                + $"{Reliability(best.Item)}, against {Reliability(next.Item)} for system {next.Index + 1}.{always}",
                basis);
        }
    }

    public override IEnumerable<Html> Tables =>
    [
        Table.Of("Systems", result.Systems.Index())
            .Text("System", each => $"System {each.Index + 1}")
            .Number("Reliability", each => Reliability(each.Item))
            .Number("Failure probability", each => Digits.Of(each.Item.FailureProbability))
            .ToHtml(),
        Table.Of("Stochastic orders", result.Pairs.SelectMany(Relations))
            .GroupedBy("Pair", row => $"System {row.Pair.First + 1} against system {row.Pair.Second + 1}")
            .Text("Order", row => row.Name)
            .Text("The first is", row => row.Ordering?.Name(),
                "Orders compare the systems' strengths, and so do not depend on the stress. "
                    + "They are checked numerically.")
            .Text("Evidence for neither", row => row.Witness is { } witness
                ? $"{witness.Measure}: {Place(witness.Greater)}, but {Place(witness.Less)}"
                : null)
            .ToHtml(),
        Table.Facts(
            "What was compared",
            [
                ("Stress", Words.Of(request.Stress)),
                .. request.Systems.Select((system, i) => ($"System {i + 1}", Describe(system))),
            ]),
    ];

    public override IReadOnlyList<Warning> Warnings => result.Warnings;

    public override Figure Draw(Plot plot, RunOptions run)
    {
        var stress = LifeCurve.Of(request.Stress);
        var phrasing = new Phrasing(unit);
        LifeCurve[] systems =
            [.. request.Systems.Take(Pen.Count).Select(system => LifeCurve.Of(system, run.Cancellation))];
        var (x, grid) = StrengthPlots.Axis(plot == Plot.StressStrength ? systems.Append(stress) : systems);
        var omitted = request.Systems.Count > systems.Length
            ? $" These are the first {systems.Length} of {request.Systems.Count} systems."
            : "";
        if (plot == Plot.StressStrength)
        {
            (string, Func<double, double>)[] densities =
                [.. systems.Select((system, i) => ($"System {i + 1}", (Func<double, double>)system.Density))];
            return new(
                "Stress against strength",
                $"The densities of the stress and of each system's strength. "
                    + $"A system fails when the stress exceeds its strength.{omitted}",
                StrengthPlots.Densities(x, grid, stress.Density, densities, phrasing));
        }

        var chart = new Chart(
            "Reliability under a set stress", x, phrasing.Heading("Stress"), Scale.Even(0, 1.02), "Chance of holding");
        foreach (var (i, system) in systems.Index())
        {
            chart.Curve(grid, system.Survival, Pen.Nth(i), $"System {i + 1}");
        }
        return new(
            "Reliability",
            $"The chance that each system withstands a given stress. "
                + $"One is greater in the usual order if its curve is nowhere lower.{omitted}",
            chart);
    }

    /// <summary>A row for each system, then one for each pair.</summary>
    public override string ToCsv()
    {
        var csv = new Csv<(int Index, SystemPair? Pair)>([.. result.Systems.Select((_, i) => (i, (SystemPair?)null)),
            .. result.Pairs.Select(pair => (pair.First, (SystemPair?)pair))])
            .Number("system", row => row.Index).Number("against", row => row.Pair?.Second)
            .Number("reliability", row => row.Pair is null ? result.Systems[row.Index].Reliability : null)
            .Number(
                "failureProbability", row => row.Pair is null ? result.Systems[row.Index].FailureProbability : null);
        foreach (var (_, key, of) in Orders)
        {
            csv.Text(key, row => row.Pair is { } pair ? of(pair.Orders)?.Name() : null);
        }
        foreach (var name in result.Pairs.SelectMany(pair => pair.Majorization.Keys).Distinct())
        {
            csv.Text($"majorization.{name}",
                row => row.Pair?.Majorization.TryGetValue(name, out var ordering) == true ? ordering.Name() : null);
        }
        return csv.Write();
    }

    private static IEnumerable<(SystemPair Pair, string Name, Ordering? Ordering, Witness? Witness)> Relations(
        SystemPair pair) =>
    [
        .. Orders.Select(
            order => (pair, order.Name, order.Of(pair.Orders), pair.Witnesses.GetValueOrDefault(order.Key))),
        .. pair.Majorization.Select(
            each => (pair, $"Majorization of {each.Key}", (Ordering?)each.Value, (Witness?)null)),
    ];

    private static string Place(WitnessPoint point)
    {
        var digits = Digits.Needed(point.First, point.Second) - 1;
        string Value(double? value) => value is null ? "infinite" : Digits.Of(value, digits);
        var places = Words.List(point.At.Select(at => Digits.Of(at, 3)));
        return $"{Value(point.First)} against {Value(point.Second)} at {places}";
    }

    private static string Describe(KnownSystem system) =>
        $"{Words.Of(new SystemLayout(system.Required, system.Components.Count))}: "
        + Words.List(system.Components.CountBy(Words.Of)
            .Select(each => each.Value > 1 ? $"{each.Value} × {each.Key}" : each.Key));

    private string Reliability(SystemReliability system) =>
        Digits.Probability(system.Reliability, Digits.Needed(result.Systems.Select(each => (double?)each.Reliability)));
}
