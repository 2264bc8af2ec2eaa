using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;
using Lifebound.Inference.Data;
using Lifebound.Inference.GoodnessOfFit;

namespace Lifebound.Api.Reports.Kinds;

internal sealed class FitsReport(FitsRequest request, FitsResult result) : JobReport
{
    private const int MostDrawn = 4;
    private const double Significance = 0.05, CloseDelta = 2;

    private static readonly (string Name, string Key, Func<RankedFit, FitTest?> Of)[] Tests =
    [
        ("Kolmogorov-Smirnov", "kolmogorovSmirnov", fit => fit.Tests.KolmogorovSmirnov),
        ("Anderson-Darling", "andersonDarling", fit => fit.Tests.AndersonDarling),
        ("Moran", "moran", fit => fit.Tests.Moran),
        ("Gini", "gini", fit => fit.Tests.Gini),
    ];

    private readonly IReadOnlyList<Model> candidates = FitRanking.CandidatesOf(request);
    private (NamedCurve[] Curves, LifePlots Plots)? fitted;

    public override Answer Answer
    {
        get
        {
            var (best, close) = (result.Fits[0], result.Fits.Skip(1).Where(fit => fit.Delta < CloseDelta).ToList());
            string[] against = [.. Tests.Where(test => test.Of(best)?.PValue <= Significance).Select(test => test.Name)];
            var verdict = against.Length > 0
                ? $", but the {Words.List(against)} {(against.Length == 1 ? "test rejects" : "tests reject")} it at the 5% level."
                : Tests.Any(test => test.Of(best)?.PValue is not null) ? ", and no test rejects it at the 5% level." : "; it was not tested.";
            var rivals = close.Count == 0
                ? ""
                : $" The data do not tell it apart from {(close.Count > 3 ? $"{close.Count} others" : Words.List(close.Select(Name)))}.";
            return new(
                $"{Name(best).Capital()} {(result.Fits.Count == 1 ? "is the only candidate fitted" : $"fits best of {result.Fits.Count} candidates")}{verdict}{rivals}",
                $"From {Words.Of(request.Sample, result.Units, result.Failures)}. Ranked by {Criterion}."
                + (close.Count == 0 ? "" : " Families that fit alike can still differ widely beyond the data, so let what is known of the failure decide among them."));
        }
    }

    public override IEnumerable<Html> Tables =>
    [
        Table.Of("Ranking", result.Fits)
            .Text("Model", fit => Name(fit).Capital())
            .Number(Criterion, fit => Digits.Fixed(result.RankedBy == Domain.Results.Criterion.Aicc ? fit.Aicc : fit.Aic, 2))
            .Number("Δ", fit => Digits.Fixed(fit.Delta, 2),
                $"Δ is the distance from the best {Criterion}; within about 2, the data do not tell two models apart.")
            .Number("Weight", fit => Digits.Share(fit.Weight), "The weight is a model's share of the evidence among these candidates.")
            .Number("BIC", fit => Digits.Fixed(fit.Bic, 2))
            .Number("Log-likelihood", fit => Digits.Fixed(fit.LogLikelihood, 2))
            .Text("Parameters ± standard error", fit => string.Join(", ", fit.Parameters.Select(pair => Parameter(fit, pair.Key, pair.Value))))
            .ToHtml(),
        Tests.Aggregate(
            Table.Of("Tests of fit: p-value (statistic)", result.Fits).Text(
                "Model", fit => Name(fit).Capital(),
                "The p-values allow for estimation and censoring. ▼ marks one of 0.05 or less, which speaks against the model; a large one does not prove it."),
            (table, test) => table.Number(
                test.Name,
                fit => test.Of(fit) is { } each
                    ? $"{(each.PValue <= Significance ? "▼ " : "")}{Digits.Of(each.PValue, 2)} ({Digits.Of(each.Statistic, 3)})"
                    : null,
                isFlagged: fit => test.Of(fit)?.PValue <= Significance)).ToHtml(),
        Table.Of("Not fitted", result.Skipped).Text("Model", each => Words.Family(each.Family).Capital()).Text("Reason", each => each.Reason)
            .ToHtml(),
    ];

    public override IReadOnlyList<Warning> Warnings =>
        [.. result.Warnings, .. result.Fits.SelectMany(fit =>
            fit.Warnings.Select(warning => warning with { Message = $"{Name(fit).Capital()}: {warning.Message}" }))];

    private string Criterion => result.RankedBy == Domain.Results.Criterion.Aicc ? "AICc" : "AIC";

    public override Figure Draw(Plot plot, RunOptions run)
    {
        var (curves, plots) = fitted ??= Fit(run);
        var which = result.Fits.Count > MostDrawn ? $"The best {MostDrawn} models" : "The fitted models";
        return plot switch
        {
            Plot.Probability => new(
                "Probability plots", $"{which}, each on its own paper. {plots.PositionsCaption} If a family suits them, they follow the line.",
                [.. curves.Select((each, i) => plots.Probability($"{i + 1}. {each.Name}", each.Curve))]),
            Plot.Reliability => new("Reliability", $"{which}. {plots.StepsCaption}", plots.Reliability(curves)),
            _ => new("Hazard", $"{which}. Where their failure rates part, the choice of family matters.", plots.Hazard(curves)),
        };
    }

    public override string ToCsv()
    {
        var csv = new Csv<RankedFit>(result.Fits).Text("family", fit => fit.Family).Number("candidate", fit => fit.Candidate)
            .Number("logLikelihood", fit => fit.LogLikelihood).Number("aic", fit => fit.Aic).Number("aicc", fit => fit.Aicc)
            .Number("bic", fit => fit.Bic)
            .Number("delta", fit => fit.Delta).Number("weight", fit => fit.Weight);
        foreach (var (_, key, of) in Tests)
        {
            csv.Number(key, fit => of(fit)?.Statistic).Number($"{key}PValue", fit => of(fit)?.PValue);
        }
        foreach (var i in Enumerable.Range(0, 3))
        {
            string? NameOf(RankedFit fit) => fit.Parameters.Keys.ElementAtOrDefault(i);
            csv.Text($"parameter{i + 1}", NameOf)
                .Number($"estimate{i + 1}", fit => fit.Parameters.GetValueOrDefault(NameOf(fit) ?? ""))
                .Number($"standardError{i + 1}", fit => fit.StandardErrors.GetValueOrDefault(NameOf(fit) ?? ""));
        }
        return csv.Write();
    }

    private static string Parameter(RankedFit fit, string name, double? value) =>
        $"{name}\u00a0{Digits.Of(value)}\u00a0{(fit.StandardErrors.TryGetValue(name, out var error) ? $"±\u00a0{Digits.Of(error, 2)}" : "(fixed)")}";

    /// <summary>The family, and what sets the candidate apart where the family has several.</summary>
    private string Name(RankedFit fit) => Words.Family(fit.Family) + (candidates[fit.Candidate].Fixed is { Count: > 0 } known
        ? $" ({string.Join(", ", known.Select(pair => $"{pair.Key} {Digits.Short(pair.Value, 6)}"))})" : "");

    private (NamedCurve[], LifePlots) Fit(RunOptions run)
    {
        var data = LifeData.From(request.Sample);
        NamedCurve Curve(RankedFit fit)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            return new(Name(fit).Capital(), LifeCurve.Fit([candidates[fit.Candidate]], [data])[0]);
        }
        return ([.. result.Fits.Take(MostDrawn).Select(Curve)], new(new(data, run.Cancellation), []));
    }
}
