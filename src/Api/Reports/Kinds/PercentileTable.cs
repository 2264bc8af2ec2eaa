using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;
using Lifebound.Inference.Curves;

namespace Lifebound.Api.Reports.Kinds;

/// <summary>The customary percentiles and the mean of one life, with limits.</summary>
internal sealed class PercentileTable(
    LifetimeRequest request, LifetimeResult result, CurveLimits limits, Phrasing phrasing)
{
    private static readonly double[] Shares = [0.01, 0.05, 0.1, 0.2, 0.5, 0.9];

    public Html ToHtml(Trace trace, Method method, RunOptions run)
    {
        var life = trace.Life!;
        Quantity[] percentiles = [.. Shares.Select(Quantity.Quantile).Select(life.Apply)];
        Quantity[] mean = [life.Apply(Quantity.Mean())];
        if (limits.Along(percentiles, method, run) is not { } band)
        {
            throw new NoPlotException("It would take too long for this sample. Ask for its quantities in a request.");
        }

        // The mean can cost far more than the percentiles, and must not take their method from them.
        var meanBand = OwnRow(mean[0], method) is { } own
            ? new([new(own.Method, own.Estimate!.Value, own.Lower!.Value, own.Upper ?? double.NaN)], IsStandIn: false)
            : limits.Of(mean, method, run);
        var rows = percentiles.Zip(band.Points).Concat(mean.Zip(meanBand?.Points ?? []))
            .Select(pair => OwnRow(pair.First, method) ?? RowOf(pair.First, pair.Second))
            .ToList();
        var unsteady = percentiles.Zip(band.Points).Concat(mean.Zip(meanBand?.Points ?? []))
            .Where(pair => pair.Second.IsUnsteady && OwnRow(pair.First, method) is null)
            .Select(pair => phrasing.Bare(pair.First))
            .ToList();
        var side = request.Options.Side;
        var by = Bands.By(band, method);
        var meanBy = meanBand is null || !HasLimits(rows[^1]) ? by : Bands.By(meanBand, method);
        var kind = limits.HasOneSidedEdges ? "one-sided bounds" : "limits";
        var note = $"These are {Digits.Percent(limits.Level)} {kind}"
            + $", {by}{(meanBy == by ? "" : $"; those of the mean are {meanBy}")}. "
            + (band.IsStandIn && rows.Exists(result.Intervals.Contains) ? "A row that was asked for is as above. " : "")
            + (unsteady.Count == 0
                ? ""
                : $"The limits of the {Words.List(unsteady)} are rough, since they vary much with the seed; "
                    + "ask for one in the request to steady it. ")
            + "Beyond the share that has failed in the data, they rest on the family alone."
            + (request.Model.Extension == Extension.LimitedPopulation && !rows.TrueForAll(HasLimits)
                ? " A limited population has no mean life, and never reaches a share above its fraction."
                : "");
        string? Estimate(IntervalRow row) => trace.Curve!.IsEndless ? null : Value(row, row.Estimate);
        return Table.Of($"Percentiles and mean life{phrasing.Scope(life)}", rows)
            .Text("Life", row => phrasing.Bare(row.Quantity).Capital(), note)
            .Number("Failed", row => row.Quantity.Probability is { } share ? Digits.Percent(share) : null)
            .Number(phrasing.Heading("Estimate"), Estimate)
            .Number(phrasing.Heading("Lower"), row => Value(row, row.Lower))
            .Number(phrasing.Heading("Upper"), row => side == Side.Lower ? null : Value(row, row.Upper))
            .ToHtml();
    }

    private static bool HasLimits(IntervalRow row) => (row.Lower ?? row.Upper) is not (null or double.NaN);

    private static string Value(IntervalRow row, double? value) => value switch
    {
        double.PositiveInfinity => "∞",
        double.NegativeInfinity => "−∞",
        _ => Findings.DigitsOf(row, value),
    };

    private IntervalRow RowOf(Quantity quantity, PointLimits point) =>
        new(quantity, point.Method, limits.Level, point.Estimate, point.Lower, point.Upper, false);

    /// <summary>Where the job has the row already it is used, so that the two tables agree to the last digit.</summary>
    private IntervalRow? OwnRow(Quantity quantity, Method method) => result.Intervals.FirstOrDefault(row =>
        row is { Estimate: not null, Lower: not null }
        && (row.Upper is not null || request.Options.Side == Side.Lower)
        && (row.RequestedMethod ?? row.Method) == method
        && row.Level == limits.Level
        && phrasing.Of(row.Quantity) == phrasing.Of(quantity));
}
