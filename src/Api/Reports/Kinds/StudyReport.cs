using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Verdicts;

namespace Lifebound.Api.Reports.Kinds;

internal sealed class StudyReport(StudyRequest request, StudyResult result, string? unit) : JobReport
{
    private readonly Phrasing phrasing = new(unit, (request as LifetimeStudyRequest)?.Population.Truth.Terms);

    public override Answer Answer
    {
        get
        {
            var first = result.Rows.OrderBy(row => row.Coverage is null).ThenBy(row => row.Quantity.Name is not null)
                .First();
            List<StudyRow> rows = [.. result.Rows.Where(row =>
                Heading(row) == Heading(first) && row.Level == first.Level && row.Coverage is not null)];
            var subject = $"{Digits.Percent(first.Level)} intervals for the {phrasing.Of(first.Quantity)}";
            string Listed(bool areShort) =>
                Words.List(rows.Where(row => IsShort(row) == areShort)
                    .Select(row => $"{row.Method.Name()} ({Digits.Share(row.Coverage)})"));

            var sentence = rows switch
            {
                [] => $"No simulated test gave {subject}.",
                [var only] => $"The {only.Method.Name()} {subject} held the truth "
                    + $"in {Digits.Share(only.Coverage)} of simulated tests, "
                    + (IsShort(only) ? "which falls short of their level." : "so they keep their level."),
                _ when rows.TrueForAll(IsShort) =>
                    $"The {subject} fall short of their level by every method: {Listed(true)}.",
                _ when rows.Exists(IsShort) =>
                    $"The {subject} keep their level by {Listed(false)}, and fall short by {Listed(true)}.",
                _ => $"The {subject} keep their level by every method: {Listed(false)}.",
            };
            var sound = rows.Where(row => !IsShort(row) && row.MedianLength is not null).ToList();
            var shortest = sound.Count > 1 && sound.MinBy(row => row.MedianLength) is { } best
                ? $" Of those that keep it, {best.Method.Name()} has the least median length."
                : "";
            var points = 100 * Verdict.Shortfall(first, result.Replications);
            var others = result.Rows.Except(rows).Count(IsShort);
            return new(sentence, $"From {Digits.Count(result.Replications, "simulated test")}, "
                + $"which can show a shortfall of {Digits.Of(points, 2)} points or more.{shortest}"
                + (others == 0
                    ? ""
                    : $" At other quantities or levels, {Digits.Count(others, "row")} below "
                        + $"{(others == 1 ? "falls" : "fall")} short."));
        }
    }

    public override IEnumerable<Html> Tables =>
    [
        Table.Of("Coverage and length", result.Rows).GroupedBy("Quantity", Heading)
            .Text("Method", row => row.Method.Name()
                + (row.Picks is { Count: > 0 } picks
                    ? $" ({string.Join(", ", picks.Select(pick => pick.Name()))})"
                    : ""))
            .Number("Level", row => Digits.Percent(row.Level))
            .Number(
                "Coverage", row => row.Coverage is null
                    ? null
                    : $"{(IsShort(row) ? "▼ " : "")}{Digits.Share(row.Coverage)} "
                        + $"± {Digits.Fixed(100 * row.CoverageError, 1)}",
                $"Coverage is given with its standard error; "
                    + $"▼ marks one more than {Verdict.CoverageMargin} of them below its level.", IsShort)
            .Number("Truth below", row => Digits.Share(row.MissedBelow))
            .Number("Truth above", row => Digits.Share(row.MissedAbove))
            .Number("Mean length", row => Digits.Of(row.MeanLength, 3))
            .Number("Median length", row => Digits.Of(row.MedianLength, 3))
            .Number("Rejected", row => Digits.Share(row.RejectionRate),
                "Rejected is the share of one-sided tests that showed the quantity to exceed "
                    + "the value that it is tested against.")
            .Number("Unusable", row => row.Unusable == 0 ? null : Digits.Count(row.Unusable),
                "Unusable tests gave no interval, and are left out of the shares.")
            .ToHtml(),
        Table.Of("Point estimates", result.Rows.Where(row => row.Bias is not null).DistinctBy(Heading))
            .Text("Quantity", row => phrasing.Heading(row.Quantity with { Exceeds = null }))
            .Number("Truth", row => Digits.Probability(row.Truth))
            .Number("Bias", row => Digits.Of(row.Bias, 3))
            .Number("Mean squared error", row => Digits.Of(row.MeanSquaredError, 3))
            .ToHtml(),
        Table.Facts("What was simulated",
            [.. Setup(), ("Estimator", request.Options.Estimator.Name().Replace('-', ' ')),
                ("Side", request.Options.Side.Name())]),
    ];

    public override IReadOnlyList<Warning> Warnings => result.Warnings;

    public override bool Shows(Plot plot) => plot != Plot.Length || request.Options.Methods.Count > 1;

    public override Figure Draw(Plot plot, RunOptions run) =>
        plot == Plot.Coverage
            ? RowPlots.Coverage(result, IsShort, phrasing)
            : RowPlots.Lengths(result, IsShort, phrasing);

    public override string ToCsv() => new Csv<StudyRow>(result.Rows).Quantity(row => row.Quantity)
        .Text("method", row => row.Method.Name()).Number("level", row => row.Level)
        .Text("side", _ => request.Options.Side.Name())
        .Number("truth", row => row.Truth).Number("coverage", row => row.Coverage)
        .Number("coverageError", row => row.CoverageError)
        .Number("missedBelow", row => row.MissedBelow).Number("missedAbove", row => row.MissedAbove)
        .Number("meanLength", row => row.MeanLength).Number("medianLength", row => row.MedianLength)
        .Number("bias", row => row.Bias).Number("meanSquaredError", row => row.MeanSquaredError)
        .Number("biasOfMean", row => row.BiasOfMean).Number("meanSquaredErrorOfMean", row => row.MeanSquaredErrorOfMean)
        .Number("rejectionRate", row => row.RejectionRate).Number("unusable", row => row.Unusable)
        .Number("replications", _ => result.Replications)
        .Scope(row => row.Quantity)
        .Write();

    private string Heading(StudyRow row) => phrasing.Heading(row.Quantity);

    private (string, string?)[] Facts(string prefix, Population population, DesignSummary? design) =>
    [
        ($"{prefix}truth".Capital(), Words.Of(population.Truth)),
        ($"{prefix}known".Capital(), Words.List(population.Known)),
        ($"{prefix}priors".Capital(), Words.Of(population.Priors)),
        ($"{prefix}design".Capital(), Words.Of(population.Design, phrasing) + (design is null ? ""
            : $"; on average {Digits.Short(design.MeanFailures, 4)} failures, and an end "
                + $"at {phrasing.Time(Digits.Of(design.MeanDuration, 3))}")),
    ];

    private bool IsShort(StudyRow row) => Verdict.FallsShort(row, result.Replications);

    private (string, string?)[] Setup() => request switch
    {
        StressStrengthStudyRequest pair =>
        [
            ("System", Words.Of(pair.System)),
            .. Facts("strength ", pair.Strength, result.Strength),
            .. Facts("stress ", pair.Stress, result.Stress),
            ("Common shape", pair.CommonShape ? "assumed" : "not assumed"),
            ("Nested", pair.Nested ? "one strength test for each stress observed" : null),
        ],
        _ => Facts("", ((LifetimeStudyRequest)request).Population, result.Design),
    };
}
