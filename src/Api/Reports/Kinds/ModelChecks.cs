using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;
using Lifebound.Inference.GoodnessOfFit;

namespace Lifebound.Api.Reports.Kinds;

/// <summary>How well a life model fits: the result's own checks, and a test of its family.</summary>
internal sealed class ModelChecks(LifetimeRequest request, LifetimeResult result)
{
    private const double Significance = 0.05;
    private const int Resamples = 499;
    private const int FewFailures = 10;

    /// <summary>The AICc by which another family must lead before the data tell the two apart.</summary>
    private const double CloseDelta = 2;

    /// <summary>
    /// About 20,000 rows at the fewest resamples. On more, the test would reject even a harmless misfit.
    /// </summary>
    private const double MostTestWork = 4e6;

    private static readonly string[] Rivals = ["weibull", "lognormal", "log-logistic"];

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
        var sentences = Checks.Select(check =>
            $"{(check.IsRejected ? check.IfRejected : check.IfKept)} ({Digits.PEquals(check.Test!.PValue)}).").ToList();
        var isPoor = result.RelationTest?.PValue <= Significance
            || (request.Model.CommonShape && result.CommonShapeTest?.PValue <= Significance);
        var family = Words.Family(request.Model.Family, request.Model.Extension).Capital();
        if (AndersonDarling(run) is { } p)
        {
            var test = $"(Anderson-Darling test, {Digits.PEquals(p)})";
            var caveat = result.Fit.Failures < FewFailures ? ", though so few failures can show little" : "";
            isPoor |= p <= Significance;
            sentences.Insert(0, p <= Significance
                ? $"{family} fits these data poorly {test}, so do not rely on the limits."
                : $"{family} fits these data acceptably {test}{caveat}.");
        }
        else if (result.Warnings.Any(warning => warning.Code == WarningCodes.PoorFit))
        {
            isPoor = true;
            sentences.Insert(0, "The model plainly does not fit these data, so do not rely on the limits.");
        }
        else if (result.Fit.Failures > 0)
        {
            sentences.Add(AgainstRivals(run) ?? "The family's own fit was not tested; judge it by the plots.");
        }

        return sentences.Count == 0
            ? Html.None
            : Html.Of(
                $"""<p id="fit" class="{(isPoor ? "poor-fit" : "fair-fit")}">{string.Join(' ', sentences)}</p>""");
    }

    private static FitsResult? Ranked(FitsRequest fits, RunOptions run)
    {
        try
        {
            return FitRanking.Run(fits, run);
        }
        catch (RefusedException)
        {
            return null;
        }
    }

    /// <summary>The p-value, where the test applies to the data and its work can be afforded.</summary>
    private double? AndersonDarling(RunOptions run)
    {
        var fits = new FitsRequest(request.Sample) { Candidates = [request.Model], Seed = request.Options.Seed };
        var affordable = new[] { Resamples, Resamples / 5 }
            .Select(resamples => fits with { Resamples = resamples })
            .FirstOrDefault(each => FitRanking.Work(each) <= MostTestWork);
        return affordable is null ? null : Ranked(affordable, run)?.Fits[0].Tests.AndersonDarling?.PValue;
    }

    /// <summary>Where no test applies: how the family compares with the customary ones, in the same model.</summary>
    private string? AgainstRivals(RunOptions run)
    {
        var own = request.Model;
        var parts = own.Modes?.Values.Append(own) ?? [own];
        if (own.Extension is not null
            || parts.Any(part => part.Family != own.Family || part.Fixed.Count > 0 || part.Baseline is not null))
        {
            return null;
        }

        Model In(string family) => own with
        {
            Family = family,
            Priors = new Dictionary<string, Prior>(),
            Modes = own.Modes?.ToDictionary(mode => mode.Key, mode => new Model(family) { Terms = mode.Value.Terms }),
        };

        var ranking = new FitsRequest(request.Sample)
        {
            Candidates = [.. Rivals.Prepend(own.Family).Distinct().Select(In)],
            Resamples = 0,
        };
        var ranked = FitRanking.Work(ranking) <= CurveLimits.DefaultWork / 10 ? Ranked(ranking, run) : null;
        if (ranked is not { Fits.Count: > 1 } || ranked.Fits.FirstOrDefault(fit => fit.Candidate == 0) is not { } fit)
        {
            return null;
        }

        var name = Words.Family(own.Family);
        var others = Words.List(ranked.Fits.Where(each => each != fit).Select(each => Words.Family(each.Family)));
        var criterion = ranked.RankedBy == Criterion.Aicc ? "AICc" : "AIC";
        return fit.Delta < CloseDelta
            ? $"By {criterion}, {name} fits about as well as {others}, or better; check it on the plots too."
            : $"{Words.Family(ranked.Fits[0].Family).Capital()} fits better than {name}, by "
                + $"{Digits.Fixed(fit.Delta, 1)} in {criterion}, so compare the answer under both.";
    }

    private sealed record Check(string Name, ModelCheck? Test, string IfKept, string IfRejected)
    {
        public bool IsRejected => Test?.PValue <= Significance;
    }
}
