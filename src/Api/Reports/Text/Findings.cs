using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Verdicts;

namespace Lifebound.Api.Reports.Text;

/// <summary>What one row of intervals says, in sentences.</summary>
internal sealed class Findings(IntervalRow row, Side side, Phrasing phrasing)
{
    private readonly Quantity quantity = row.Quantity;

    private string Sure => row.Method is Method.Bayes or Method.BayesHpd
        ? $"{Digits.Percent(row.Level)} posterior probability"
        : $"{Digits.Percent(row.Level)} confidence";

    private bool IsKnown => row.Lower is not null && row.Lower == row.Upper;

    private bool HasLimits => (row.Lower ?? row.Upper) is not null;

    /// <summary>One of a row's values, to as many digits as tell its limits apart.</summary>
    public static string DigitsOf(IntervalRow row, double? value)
    {
        var digits = Digits.Needed(row.Lower, row.Estimate, row.Upper);
        return QuantityWords.MeasureOf(row.Quantity) switch
        {
            Measure.Probability => Digits.Probability(value, digits),
            Measure.Share => Digits.Share(value),
            Measure.Count => Digits.Failures(value),
            _ => Digits.Of(value, digits),
        };
    }

    /// <param name="hasEstimate">False where the estimate says nothing, as when no unit failed.</param>
    public string Sentences(bool hasEstimate = true)
    {
        var estimate = hasEstimate && row.Estimate is not null && !IsKnown
            ? $"; the estimate is {WithUnit(row.Estimate)}."
            : ".";
        var claim = quantity switch
        {
            { Kind: QuantityKind.FailureCount, Versus: null } when hasEstimate && row.Estimate is not null =>
                Forecast(),
            { Kind: QuantityKind.ModeShare, Versus: null, Mode: { } mode } when HasLimits =>
                $"With {Sure}, {Phrasing.Name(mode)} causes {Range()} of {phrasing.Extent(quantity)}"
                + $"{phrasing.Scope(quantity)}{estimate}",
            { Versus: not null } when HasLimits && Phrasing.IsTime(quantity with { Versus = null }) => Ratio(),
            _ => Claim() + estimate,
        };
        var reason = row.Reason is null || !hasEstimate ? "" : $" {Pointers.InWords(row.Reason)}";
        return claim + reason + OpenEnd() + Risk() + Test();
    }

    private string Claim()
    {
        var subject = phrasing.Of(quantity) + quantity switch
        {
            { Versus: not null } => ",",
            { Probability: { } share and not 0.5 } => $" (by which {Digits.Percent(share)} fail)",
            _ => "",
        };
        if (!HasLimits)
        {
            return $"These data give no {Digits.Percent(row.Level)} limits for the {subject.TrimEnd(',')}";
        }

        var verb = row is { Lower: not null, Upper: not null } ? "lies" : "is";
        return IsKnown ? $"The {subject} is {Range()}" : $"With {Sure}, the {subject} {verb} {Range()}";
    }

    private string Forecast()
    {
        var expected = Digits.Failures(row.Estimate);
        var limits = HasLimits ? $" With {Sure}, the number will be {Range()}." : "";
        return $"Expect {expected} {(expected == "1" ? "failure" : "failures")}{phrasing.Scope(quantity)} "
            + $"{phrasing.Extent(quantity)}.{limits}";
    }

    private string Ratio()
    {
        var (at, versus) = (quantity.At ?? quantity.Versus!, quantity.Versus!);
        var differing = at.Where(each => versus.GetValueOrDefault(each.Key) != each.Value).ToDictionary();
        var subject = phrasing.Bare(quantity);
        var estimate = row.Estimate is null ? "." : $"; the estimate is {WithUnit(row.Estimate)}.";
        var plain = $"With {Sure}, the {subject}{phrasing.Scope(quantity)} is {Range()} times "
            + $"that{phrasing.Where(versus)}{estimate}";
        if (differing.Count == 0 || !differing.All(each => phrasing.IsCategory(each.Key, each.Value)))
        {
            return plain;
        }

        var first = phrasing.Conditions(differing);
        var second = phrasing.Conditions(versus.Where(each => differing.ContainsKey(each.Key)).ToDictionary());
        var shared = quantity with { At = at.Where(each => !differing.ContainsKey(each.Key)).ToDictionary() };
        string Outlasts(string winner, string loser, double least, double? most, double? best) =>
            $"With {Sure}, {winner} outlasts {loser} by "
            + (most is null ? $"at least {Times(least)}" : $"{Times(least)} to {Times(most)}")
            + $" times in {subject}{phrasing.Scope(shared)}"
            + (best is null ? "." : $"; the estimate is {Times(best)} times.");

        return row switch
        {
            { Lower: > 1 and var lower } => Outlasts(first, second, lower, row.Upper, row.Estimate),
            { Upper: > 0 and < 1 and var upper } =>
                Outlasts(second, first, 1 / upper, row.Lower > 0 ? 1 / row.Lower : null, 1 / row.Estimate),
            { Upper: null } => $"These data do not show that {first} outlasts {second}. {plain}",
            { Lower: null } => $"These data do not show that {second} outlasts {first}. {plain}",
            _ => $"These data do not show whether {first} or {second} lasts longer. {plain}",
        };
    }

    private static string Times(double? ratio) => Digits.Of(ratio, Digits.Needed(ratio, 1) - 1);

    private string Range() => (row.Lower, row.Upper) switch
    {
        ({ } lower, _) when IsKnown => WithUnit(lower),
        ({ } lower, { } upper) => $"between {DigitsOf(row, lower)} and {WithUnit(upper)}",
        ({ } lower, null) => $"at least {WithUnit(lower)}",
        _ => $"at most {WithUnit(row.Upper)}",
    };

    /// <summary>It would otherwise read like the one-sided bound, which is another number.</summary>
    private string OpenEnd() =>
        side == Side.TwoSided && (row.Lower is null) != (row.Upper is null)
            ? $" That is one end of a two-sided interval, so alone it has {Digits.Percent((1 + row.Level) / 2)} "
                + $"confidence. Ask for the {(row.Lower is null ? "upper" : "lower")} bound only to get a closer one."
            : "";

    private string Risk() =>
        row is { Quantity: { Kind: QuantityKind.Reliability, Versus: null }, Lower: > 0.999 and < 1 - 1e-13 }
            && !IsKnown
            ? $" That is a chance of failure of at most {Digits.Of(1 - row.Lower, 3)}."
            : "";

    private string Test()
    {
        if (row is not { Quantity.Exceeds: { } bound, PValue: { } p })
        {
            return "";
        }

        var isShown = Verdict.Exceeds(row);
        var value = Digits.Given(bound);
        var seemsAtOdds = isShown && row.Lower <= bound;
        return $" A one-sided test {(isShown ? "shows" : "does not show")} that it exceeds "
            + $"{phrasing.Value(quantity, value)} (one-sided {Digits.PEquals(p)})."
            + (seemsAtOdds ? $" The two-sided limits still include {value}, since each leaves half the risk." : "");
    }

    private string WithUnit(double? value) => phrasing.Value(quantity, DigitsOf(row, value));
}
