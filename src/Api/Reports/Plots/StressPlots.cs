using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Curves;
using OxyPlot;

namespace Lifebound.Api.Reports.Plots;

/// <summary>The plots of a model with terms: life against each variable, and the residuals.</summary>
internal sealed class StressPlots(LifeScene scene, Phrasing phrasing, CancellationToken cancellation)
{
    private const int GridPoints = 16;
    private const int MostPanels = 4;
    private const int MostLevels = 24;
    private const int MostCells = 200;
    private const int MostMarks = 600;

    private static readonly Pen Suspended = Pen.Accent with { Marker = MarkerType.Triangle };

    private static readonly Distribution StandardResidual =
        new("exponential", new Dictionary<string, double> { ["rate"] = 1 });

    private readonly Subpopulation focus = scene.Focus.Life!;

    /// <summary>
    /// The residuals of the failures and suspensions in each cell, or in an even choice of many cells.
    /// </summary>
    private List<(ObservedCell Cell, KaplanMeier Residuals)> ByCell => field ??=
    [
        .. Thinned(scene.Cells, MostCells)
            .Where(cell => !scene.Fit.Curve(new() { At = cell.At }).IsEndless)
            .Select(cell => (cell, scene.Fit.Residuals(cell, cancellation).Estimate(1, cancellation))),
    ];

    public Figure LifeAgainstStress(IReadOnlyList<Term> terms, double probability, Bands? bands)
    {
        var life = Quantity.Quantile(probability);
        var panels = terms.Where(term => focus.At!.ContainsKey(term.Variable)).Take(MostPanels)
            .Select(term => term.Relation == Relation.Category ? Levels(term, life, bands) : Stress(term, life, bands))
            .ToList();
        var held = focus.At!.Count > 1
            ? $" The other conditions are held as{phrasing.Where(focus.At)}, and the data are moved there by the model."
            : "";
        return new("Life against the conditions", $"The fitted {phrasing.Bare(life)}.{held}", panels);
    }

    public Figure Residuals()
    {
        var units = scene.Fit.Residuals(null, cancellation);
        var estimate = units.Estimate(Math.Exp(-(units.FirstEntry ?? 0)), cancellation);
        Trace[] traces =
        [
            new("Model", Pen.Main) { Curve = LifeCurve.Of(StandardResidual) },
            new("Data", Pen.Data) { Data = estimate },
        ];
        var onPaper = new ProbabilityPlot(ProbabilityPaper.Of(StandardResidual), traces, "Residual", "At or below")
            .Draw("Residuals of all cells");

        var (failed, suspended) =
            Marks((cell, residual) => new(scene.Fit.Curve(new() { At = cell.At }).Quantile(0.5), residual));
        var all = failed.Concat(suspended).Where(point => point.Y > 0).ToList();
        var x = Scale.Around(all.Select(point => (double?)point.X), logRatio: 3);
        var y = Scale.Around([.. all.Select(point => point.Y), 0.3, 3], logRatio: 1);
        var againstFit =
            new Chart("Residuals against the fit", x, phrasing.Heading("Fitted median life"), y, "Residual")
            .Level(Math.Log(2), Pen.Guide)
            .Marks(failed, Pen.Data, "Failed", 2.6)
            .Marks(suspended, Suspended, "Suspended");
        return new(
            "Residuals",
            "A residual is the hazard that the model gives a unit up to its time (Cox and Snell's). If the model is "
                + "right, they follow the line in the first panel, and scatter alike about the dashed median in the "
                + "second, where a suspended unit would have ended higher.",
            onPaper,
            againstFit);
    }

    private static List<T> Thinned<T>(IReadOnlyList<T> items, int most) =>
        [.. items.Where((_, i) => i % ((items.Count + most - 1) / most) == 0)];

    /// <summary>An axis on which the relation is a straight line.</summary>
    private static (Func<double, double> Forward, Func<double, double> Backward) Transform(Term term)
    {
        var absoluteZero = term.Unit switch
        {
            TemperatureUnit.Kelvin => 0,
            TemperatureUnit.Fahrenheit => -459.67,
            _ => -273.15,
        };
        return term.Relation switch
        {
            Relation.Arrhenius or Relation.Eyring =>
                (value => -1 / (value - absoluteZero), place => absoluteZero - 1 / place),
            Relation.Power => (Math.Log, Math.Exp),
            _ => (value => value, place => place),
        };
    }

    private Subpopulation With(string variable, Condition value) =>
        focus with { At = new Dictionary<string, Condition>(focus.At!) { [variable] = value } };

    private (List<CurvePoint> Failed, List<CurvePoint> Suspended) Marks(Func<ObservedCell, double, CurvePoint> place)
    {
        List<CurvePoint> Of(Func<KaplanMeier, IReadOnlyList<CurvePoint>> part) =>
            Thinned(
                [.. ByCell.SelectMany(each => part(each.Residuals).Select(point => (each.Cell, point.X)))], MostMarks)
                .ConvertAll(mark => place(mark.Cell, mark.X));

        return (Of(residuals => residuals.Positions), Of(residuals => residuals.Suspensions));
    }

    private Chart Stress(Term term, Quantity life, Bands? bands)
    {
        var variable = term.Variable;
        var (forward, backward) = Transform(term);
        var used = focus.At![variable].Number ?? double.NaN;
        double[] places =
            [.. ByCell.Select(each => each.Cell.At[variable].Number ?? used).Append(used).Select(forward)];
        var span = places.Max() - places.Min();
        var margin = 0.06 * (span > 0 ? span : places[0] == 0 ? 1 : Math.Abs(places[0]));
        var (start, end) = (places.Min() - margin, places.Max() + margin);
        if (term.Relation is Relation.Arrhenius or Relation.Eyring)
        {
            end = Math.Min(end, places.Max() / 2);
        }

        double[] grid =
            [.. Enumerable.Range(0, GridPoints).Select(i => backward(double.Lerp(start, end, i / (GridPoints - 1.0))))];
        CurvePoint[] Line(double share) =>
            [.. grid.Select(value => new CurvePoint(value, scene.Fit.Curve(With(variable, value)).Quantile(share)))];

        var asked = Line(life.Probability!.Value);
        var median = life.Probability == 0.5 ? [] : Line(0.5);
        var band = bands?.Along(grid, value => With(variable, value).Apply(life)) ?? [];
        var (failed, suspended) = Marks((cell, residual) =>
        {
            var whole = scene.Fit.Curve(new() { At = With(variable, cell.At[variable]).At });
            return new(cell.At[variable].Number ?? double.NaN, whole.AtCumulativeHazard(residual));
        });

        var lives = asked.Concat(median).Concat(failed).Concat(suspended).Select(point => (double?)point.Y);
        var y = Scale.Around(
            lives.Concat(band.Select(point => (double?)point.Lower).Where(lower => lower > 0)), logRatio: 3);
        var name = phrasing.Degrees(variable) is { } degrees ? $"Temperature ({degrees})" : Phrasing.Name(variable);
        var x = Scale.Warped(grid[0], grid[^1], forward, hasEvenTicks: term.Relation != Relation.Power);
        return new Chart("Life against stress", x, name, y, phrasing.Heading("Life"))
            .Band(band, Pen.Main, bands?.Name)
            .Line(asked, Pen.Main, phrasing.Bare(life).Capital())
            .Line(median, Pen.Nth(2), "Median life")
            .Upright(used, Pen.Guide, phrasing.Conditions(new Dictionary<string, Condition> { [variable] = used }))
            .Marks(failed, Pen.Data, "Failed", 2.6)
            .Marks(suspended, Suspended, "Suspended");
    }

    private Chart Levels(Term term, Quantity life, Bands? bands)
    {
        var levels = scene.Fit.LevelsOf(term.Variable).Take(MostLevels).ToList();
        double LifeOf(string level) => scene.Fit.Curve(With(term.Variable, level)) is { IsEndless: false } curve
            ? curve.Quantile(life.Probability!.Value)
            : double.NaN;

        var estimates = levels.Select((level, row) => new CurvePoint(LifeOf(level), row)).ToList();
        var limits = bands?.Each(levels.ConvertAll(level => With(term.Variable, level).Apply(life))) ?? [];
        var values = limits.SelectMany(each => new[] { each.Lower, each.Upper })
            .Concat(estimates.Select(point => point.X));
        var chart = new Chart(
            $"Life by {Phrasing.Name(term.Variable)}",
            Scale.Around(values.Select(value => (double?)value)),
            phrasing.Heading(life),
            Scale.Rows(levels.ConvertAll(level => Words.Cut(level, 16))),
            null);
        foreach (var each in limits.Where(each => !double.IsNaN(each.Lower) && !double.IsNaN(each.Upper)))
        {
            RowPlots.Bar(chart, (int)each.X, each.Lower, each.Upper, Pen.Main);
        }

        return chart.Marks(estimates, Pen.Data);
    }
}
