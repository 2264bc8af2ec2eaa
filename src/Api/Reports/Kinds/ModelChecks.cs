using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Verdicts;

namespace Lifebound.Api.Reports.Kinds;

/// <summary>How well a life model fits: the result's own checks, and a test of its family.</summary>
internal sealed class ModelChecks(LifetimeRequest request, LifetimeResult result)
{
    private IEnumerable<Check> Checks => new Check[]
    {
        new(
            "One shape for all cells",
            result.CommonShapeTest,
            "The data agree with one shape for all cells",
            "The data speak against one shape for all cells"
                + (request.Model.CommonShape ? "" : ", and the model gives each its own")),
        new(
            "The relation to the conditions",
            result.RelationTest,
            "The cells agree with the relation to the conditions",
            "The cells do not follow the relation to the conditions"),
        new(
            "The plain family, with no extra parameter",
            result.ExtensionTest,
            "The data do not show that the extra parameter is real",
            "The extra parameter is real: the plain family fits worse"),
    }.Where(check => check.Test is not null);

    public Html ToTable() => Table.Of("Checks of the model", Checks)
        .Text("Assumption", check => check.Name)
        .Number("Statistic", check => Digits.Of(check.Test!.Statistic, 3))
        .Number("Degrees of freedom", check => Digits.Count(check.Test!.DegreesOfFreedom))
        .Number(
            "p-value",
            check => Digits.PValue(check.Test!.PValue),
            "These are likelihood-ratio tests. A p-value of 0.05 or less speaks against the assumption.",
            check => check.IsRejected)
        .Number("Simulated tests", check => check.Test!.Resamples is { } count ? Digits.Count(count) : null)
        .ToHtml();

    public Html Remark(RunOptions run)
    {
        var verdict = FitVerdict.Of(request, result, run);
        var sentences = Checks.Select(check =>
            $"{(check.IsRejected ? check.IfRejected : check.IfKept)} ({Digits.PEquals(check.Test!.PValue)}).").ToList();
        var family = Words.Family(request.Model.Family, request.Model.Extension).Capital();
        if (verdict.PValue is { } p)
        {
            var test = $"(Anderson-Darling test, {Digits.PEquals(p)})";
            var caveat = verdict.HasFewFailures ? ", though so few failures can show little" : "";
            sentences.Insert(0, Verdict.Rejects(p)
                ? $"{family} fits these data poorly {test}, so do not rely on the limits."
                : $"{family} fits these data acceptably {test}{caveat}.");
        }
        else if (verdict.IsPlainMisfit)
        {
            sentences.Insert(0, "The model plainly does not fit these data, so do not rely on the limits.");
        }
        else if (result.Fit.Failures > 0)
        {
            sentences.Add(verdict.Rivals is { } rivals
                ? Against(rivals)
                : "The family's own fit was not tested; judge it by the plots.");
        }

        var mark = verdict.IsPoor ? "poor-fit" : "fair-fit";
        return sentences.Count == 0
            ? Html.None
            : Html.Of($"""<p id="fit" class="{mark}">{string.Join(' ', sentences)}</p>""");
    }

    private static string Against(FitsResult ranked)
    {
        var fit = ranked.Fits.Single(each => each.Candidate == 0);
        var name = Words.Family(fit.Family);
        var others = Words.List(ranked.Fits.Where(each => each != fit).Select(each => Words.Family(each.Family)));
        var criterion = ranked.RankedBy == Criterion.Aicc ? "AICc" : "AIC";
        return Verdict.IsClose(fit)
            ? $"By {criterion}, {name} fits about as well as {others}, or better; check it on the plots too."
            : $"{Words.Family(ranked.Fits[0].Family).Capital()} fits better than {name}, by "
                + $"{Digits.Fixed(fit.Delta, 1)} in {criterion}, so compare the answer under both.";
    }

    private sealed record Check(string Name, ModelCheck? Test, string IfKept, string IfRejected)
    {
        public bool IsRejected => Verdict.Rejects(Test?.PValue);
    }
}
