using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;
using Lifebound.Inference.GoodnessOfFit;
using Lifebound.Inference.Verdicts;

namespace Lifebound.Api.Reports.Kinds;

internal sealed class FitsReport(FitsRequest request, FitsResult result, string? unit) : JobReport
{
    private const int MostLeaders = 4;

    private static readonly (string Name, string Key, Func<RankedFit, FitTest?> Of)[] Tests =
    [
        ("Kolmogorov-Smirnov", "kolmogorovSmirnov", fit => fit.Tests.KolmogorovSmirnov),
        ("Anderson-Darling", "andersonDarling", fit => fit.Tests.AndersonDarling),
        ("Moran", "moran", fit => fit.Tests.Moran),
        ("Gini", "gini", fit => fit.Tests.Gini),
    ];

    private readonly Phrasing phrasing = new(unit ?? request.Sample.TimeUnit, request.Terms);
    private readonly IReadOnlyList<Model> candidates = FitRanking.CandidatesOf(request);
    private List<(RankedFit Fit, LifeScene Scene)>? drawn;

    public override Answer Answer
    {
        get
        {
            var best = result.Fits[0];
            var close = result.Fits.Skip(1).Where(Verdict.IsClose).ToList();
            var place = result.Fits.Count == 1
                ? "is the only candidate fitted"
                : $"fits best of {result.Fits.Count} candidates";
            var known = Words.List(close.Where(IsCustomary).Select(Name));
            var rivals = close.Count <= 3
                ? Words.List(close.Select(Name))
                : $"{close.Count} others{(known.Length == 0 ? "" : $", among them {known}")}";
            var sample = Words.Of(request.Sample, result.Units, result.Failures, phrasing);
            var answer =
                new Answer($"{Name(best).Capital()} {place}{TestsOf(best)}", $"From {sample}. Ranked by {Criterion}.");
            return close.Count == 0 ? answer : new(
                $"{answer.Sentence} The data do not tell it apart from {rivals}.",
                $"{answer.Basis} Families that fit alike can still differ widely beyond the data, "
                    + "so let what is known of the failure decide among them.");
        }
    }

    public override IEnumerable<Html> Tables =>
    [
        Table.Of("Ranking", result.Fits)
            .Text("Model", fit => Name(fit).Capital())
            .Number(Criterion,
                fit => Digits.Fixed(result.RankedBy == Domain.Results.Criterion.Aicc ? fit.Aicc : fit.Aic, 2))
            .Number("Δ", fit => Digits.Fixed(fit.Delta, 2),
                $"Δ is the distance from the best {Criterion}; "
                    + "within about 2, the data do not tell two models apart.")
            .Number("Weight", fit => Digits.Share(fit.Weight),
                "The weight is a model's share of the evidence among these candidates.")
            .Number("BIC", fit => Digits.Fixed(fit.Bic, 2))
            .Number("Log-likelihood", fit => Digits.Fixed(fit.LogLikelihood, 2))
            .Number("Extra parameter: p-value", fit => Digits.PValue(fit.ExtensionTest?.PValue),
                "A small p-value shows that an extra parameter is real: the plain family does not do as well.")
            .Text("Parameters ± standard error",
                fit => string.Join(", ", fit.Parameters.Select(pair => Parameter(fit, pair.Key, pair.Value))))
            .ToHtml(),
        Tests.Aggregate(
            Table.Of("Tests of fit: p-value (statistic)", result.Fits.Where(HasTests)).Text(
                "Model", fit => Name(fit).Capital(),
                "The p-values allow for estimation and censoring. ▼ marks one of 0.05 or less, "
                    + "which speaks against the model; a large one does not prove it."),
            (table, test) => table.Number(
                test.Name,
                fit => test.Of(fit) is { } each
                    ? (Verdict.Rejects(each.PValue) ? "▼ " : "")
                        + $"{Digits.Of(each.PValue, 2)} ({Digits.Of(each.Statistic, 3)})"
                    : null,
                isFlagged: fit => Verdict.Rejects(test.Of(fit)?.PValue))).ToHtml(),
        Table.Of("Not fitted", result.Skipped)
            .Text("Model", each => Words.Family(each.Family, candidates[each.Candidate].Extension).Capital())
            .Text("Reason", Reason)
            .ToHtml(),
    ];

    public override IReadOnlyList<Warning> Warnings =>
    [
        .. result.Warnings.Union(request.Sample.Warnings),
        .. result.Fits.SelectMany(fit => fit.Warnings, (fit, warning) => (Fit: fit, Warning: warning))
            .GroupBy(each => each.Warning, each => Name(each.Fit))
            .Select(names => names.Key with { Message = $"{Words.List(names).Capital()}: {names.Key.Message}" }),
    ];

    private string Criterion => result.RankedBy == Domain.Results.Criterion.Aicc ? "AICc" : "AIC";

    /// <summary>
    /// Marks the page, so that a client can offer richer models, when the tests reject even the best.
    /// </summary>
    public override Html FitRemark(RunOptions run) =>
        result.Fits[0] is { Extension: null } best && Verdict.Rejects(best.Tests.AndersonDarling?.PValue)
            ? Html.Of($"""<p class="poor-fit">Even the best candidate fits poorly.</p>""")
            : Html.None;

    public override Figure Draw(Plot plot, RunOptions run)
    {
        drawn ??= Fit(run);
        var added = drawn.Skip(MostLeaders).Select(each => Name(each.Fit)).ToList();
        var which = drawn.Count == result.Fits.Count
            ? "The fitted models"
            : $"The best {MostLeaders} models{(added.Count == 0 ? "" : $", with {Words.List(added)}")}";
        var axis = phrasing.Heading("Time");
        if (plot == Plot.Probability)
        {
            var plots = drawn.ConvertAll(each => new ProbabilityPlot(each.Scene.Fit.Paper, each.Scene.OnPaper(), axis));
            var titles = drawn.Select(
                each => $"{result.Fits.TakeWhile(fit => fit != each.Fit).Count() + 1}. {Name(each.Fit).Capital()}");
            return new(
                "Probability plots",
                $"{which}, each on its own paper. {plots[0].Caption}",
                [.. plots.Zip(titles, (each, title) => each.Draw(title))]);
        }

        var first = drawn[0].Scene;
        var curves = drawn.Select(
            (each, i) => new Trace(Name(each.Fit).Capital(), Pen.Nth(i)) { Curve = each.Scene.Focus.Curve });
        var plotsOverTime = new TimePlots([.. curves, first.FocusData()], [], phrasing);
        which += phrasing.Scope(first.Focus.Life!);
        return plot == Plot.Reliability
            ? new("Reliability", $"{which}. {plotsOverTime.StepsCaption}", plotsOverTime.Reliability())
            : new("Hazard", $"{which}. Where their failure rates part, the choice of family matters.",
                plotsOverTime.Hazard());
    }

    public override string ToCsv()
    {
        var csv = new Csv<RankedFit>(result.Fits).Text("family", fit => fit.Family)
            .Number("candidate", fit => fit.Candidate)
            .Number("logLikelihood", fit => fit.LogLikelihood).Number("aic", fit => fit.Aic)
            .Number("aicc", fit => fit.Aicc)
            .Number("bic", fit => fit.Bic)
            .Number("delta", fit => fit.Delta).Number("weight", fit => fit.Weight);
        foreach (var (_, key, of) in Tests)
        {
            csv.Number(key, fit => of(fit)?.Statistic).Number($"{key}PValue", fit => of(fit)?.PValue);
        }
        foreach (var i in Enumerable.Range(0, Math.Max(3, result.Fits.Max(fit => fit.Parameters.Count))))
        {
            string? NameOf(RankedFit fit) => fit.Parameters.Keys.ElementAtOrDefault(i);
            csv.Text($"parameter{i + 1}", NameOf)
                .Number($"estimate{i + 1}", fit => fit.Parameters.GetValueOrDefault(NameOf(fit) ?? ""))
                .Number($"standardError{i + 1}", fit => fit.StandardErrors.GetValueOrDefault(NameOf(fit) ?? ""));
        }
        return csv.TextIfAny("extension", fit => fit.Extension?.Name()).Write();
    }

    private static string Parameter(RankedFit fit, string name, double? value) =>
        $"{name}\u00a0{Digits.Of(value)}\u00a0"
        + (fit.StandardErrors.TryGetValue(name, out var error) ? $"±\u00a0{Digits.Of(error, 2)}" : "(fixed)");

    /// <summary>Readers expect to see Weibull and lognormal, wherever they rank.</summary>
    private static bool IsCustomary(RankedFit fit) => fit is { Family: "weibull" or "lognormal", Extension: null };

    private static bool HasTests(RankedFit fit) => Tests.Any(test => test.Of(fit) is not null);

    private static string TestsOf(RankedFit best)
    {
        string[] against =
            [.. Tests.Where(test => Verdict.Rejects(test.Of(best)?.PValue)).Select(test => test.Name)];
        if (against.Length > 0)
        {
            var reject = against.Length == 1 ? "test rejects" : "tests reject";
            return $", but the {Words.List(against)} {reject} it at the 5% level.";
        }

        return Tests.Any(test => test.Of(best)?.PValue is not null)
            ? ", and no test rejects it at the 5% level."
            : "; its fit was not tested.";
    }

    /// <summary>Nobody asked for a default candidate, so the advice after the cause is left out.</summary>
    private string Reason(SkippedFit skipped)
    {
        var reason = Pointers.InWords(skipped.Reason);
        var end = reason.IndexOf(". ", StringComparison.Ordinal);
        return request.Candidates is null && end > 0 ? reason[..(end + 1)] : reason;
    }

    /// <summary>The family, and what sets the candidate apart where the family has several.</summary>
    private string Name(RankedFit fit)
    {
        var own = request.Candidates?[fit.Candidate] ?? new(fit.Family);
        var known = own.Fixed.Select(pair => $"{Phrasing.Name(pair.Key)} {Digits.Short(pair.Value, 6)}");
        var terms = (own.Terms ?? []).Select(term => $"{Phrasing.Name(term.Variable)}: {term.Relation.Name()}");
        var traits = string.Join(", ", known.Concat(terms).Concat(own.Modes is null ? [] : ["by mode"]));
        return Words.Family(fit.Family, own.Extension) + (traits.Length == 0 ? "" : $" ({traits})");
    }

    private List<(RankedFit, LifeScene)> Fit(RunOptions run)
    {
        var customary = result.Fits.Where(IsCustomary).DistinctBy(fit => fit.Family);
        (RankedFit, LifeScene) WithScene(RankedFit fit)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var model = candidates[fit.Candidate];
            var life = FittedLife.Of(new LifetimeRequest(model, request.Sample), run);
            return (fit, new(life, model, phrasing, [], run.Cancellation));
        }

        return [.. result.Fits.Take(MostLeaders).Union(customary).Select(WithScene)];
    }
}
