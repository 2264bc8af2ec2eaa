using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Results;
using Lifebound.Inference.Curves;

namespace Lifebound.Api.Reports.Kinds;

/// <summary>The failures to expect in each period ahead: as a table, as plots and as CSV.</summary>
internal sealed class ForecastView(IReadOnlyList<ForecastPeriod> periods, double level, Phrasing phrasing)
{
    private readonly string percent = Digits.Percent(level);

    public Html ToTable() => Table.Of("Failures in each period ahead", periods)
        .Text(phrasing.Heading("Period"), period => $"{Digits.Short(period.From, 4)} to {Digits.Short(period.To, 4)}")
        .Number("Expected", period => Digits.Failures(period.Expected))
        .Number("Lower", period => Digits.Failures(period.Lower))
        .Number("Upper", period => Digits.Failures(period.Upper))
        .Number(
            "Expected so far",
            period => Digits.Failures(period.Cumulative),
            $"The limits are {percent} prediction limits, which allow for chance and for the uncertainty of the fit.")
        .Number("Lower, so far", period => Digits.Failures(period.CumulativeLower))
        .Number("Upper, so far", period => Digits.Failures(period.CumulativeUpper))
        .ToHtml();

    public string ToCsv() => new Csv<ForecastPeriod>(periods)
        .Number("from", period => period.From)
        .Number("to", period => period.To)
        .Number("level", _ => level)
        .Number("expected", period => period.Expected)
        .Number("lower", period => period.Lower)
        .Number("upper", period => period.Upper)
        .Number("cumulative", period => period.Cumulative)
        .Number("cumulativeLower", period => period.CumulativeLower)
        .Number("cumulativeUpper", period => period.CumulativeUpper)
        .Write();

    public Figure Draw()
    {
        var steps = periods.SelectMany(period =>
            new[] { period.From, period.To }.Select(
                time => new Count(time, period.Expected, period.Lower, period.Upper)));
        var totals = periods
            .Select(period => new Count(period.To, period.Cumulative, period.CumulativeLower, period.CumulativeUpper))
            .Prepend(new(periods[0].From, 0, 0, periods.Any(period => period.CumulativeUpper is not null) ? 0 : null));
        return new(
            "Forecast",
            $"The failures to expect, with {percent} prediction limits for each period by itself.",
            Panel("Failures in each period", [.. steps]),
            Panel("Failures from now on", [.. totals]));
    }

    private Chart Panel(string title, Count[] counts)
    {
        var top = counts.Max(count => Math.Max(count.Upper ?? 0, count.Expected ?? 0));
        var x = Scale.Even(counts[0].Time, counts[^1].Time);
        var band = counts.Where(count => (count.Lower ?? count.Upper) is not null)
            .Select(count => new BandPoint(count.Time, count.Lower ?? 0, count.Upper ?? double.PositiveInfinity));
        return new Chart(title, x, phrasing.Heading("Time from now"), Scale.Even(0, 1.1 * Math.Max(top, 1)), "Failures")
            .Band(band, Pen.Main, $"{percent} limits")
            .Line(
                counts.Select(count => new CurvePoint(count.Time, count.Expected ?? double.NaN)), Pen.Main, "Expected");
    }

    private sealed record Count(double Time, double? Expected, double? Lower, double? Upper);
}
