using Lifebound.Api.Reports.Text;
using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Curves;

namespace Lifebound.Api.Reports.Plots;

/// <summary>One entry of a legend: a fitted curve, data, or both.</summary>
internal sealed record Trace(string Name, Pen Pen)
{
    public LifeCurve? Curve { get; init; }

    public KaplanMeier? Data { get; init; }

    /// <summary>Set where the curve is one that was asked about, and so gets a band.</summary>
    public Subpopulation? Life { get; init; }
}

/// <summary>
/// Chooses the curves and data that show a fitted model: its cells, its modes, and the lives asked about.
/// </summary>
internal sealed class LifeScene
{
    private readonly Model model;
    private readonly Phrasing phrasing;
    private readonly CancellationToken cancellation;

    /// <param name="lives">Those asked about. With none, it is the whole unit, in the first cell.</param>
    public LifeScene(
        FittedLife fit,
        Model model,
        Phrasing phrasing,
        IReadOnlyList<Subpopulation> lives,
        CancellationToken cancellation)
    {
        Fit = fit;
        this.model = model;
        this.phrasing = phrasing;
        this.cancellation = cancellation;

        Asked =
        [
            .. lives.DefaultIfEmpty(new())
                .Select(life => life with { At = Cells.Count == 0 ? null : Completed(life) })
                .DistinctBy(NameOf)
                .Select((life, i) => new Trace(NameOf(life), Pen.Nth(i)) { Curve = fit.Curve(life), Life = life }),
        ];
    }

    public FittedLife Fit { get; }

    /// <summary>Empty unless the model has terms.</summary>
    public IReadOnlyList<ObservedCell> Cells => Fit.Cells;

    /// <summary>The lives that were asked about.</summary>
    public IReadOnlyList<Trace> Asked { get; }

    /// <summary>The first life that was asked about.</summary>
    public Trace Focus => Asked[0];

    /// <summary>
    /// Whether there are too many cells to draw, so that the data are moved to the focus's conditions.
    /// </summary>
    public bool MovesData => Cells.Count >= Pen.Count;

    /// <summary>The terms of a model and of its modes, one for each variable.</summary>
    public static IReadOnlyList<Term> TermsOf(Model model) =>
    [
        .. (model.Terms ?? []).Concat(model.Modes?.Values.SelectMany(mode => mode.Terms ?? []) ?? [])
            .DistinctBy(term => term.Variable),
    ];

    /// <summary>For a probability plot, on which separate tests of one population have their own symbols.</summary>
    public IReadOnlyList<Trace> OnPaper()
    {
        var groups = Cells.Count == 0 && model.Modes is null ? Fit.Observed.GroupCount : 1;
        Trace Group(int i) =>
            new($"Group {i + 1}", Pen.Nth(i + 1)) { Data = Estimate(Fit.Observed.Group(i), Focus.Curve!) };

        return groups < 2 || groups >= Pen.Count ? OverTime() : [Focus, .. Enumerable.Range(0, groups).Select(Group)];
    }

    /// <summary>The lives asked about, and then each cell or each mode.</summary>
    public IReadOnlyList<Trace> OverTime()
    {
        var traces = Asked.ToList();
        void Add(Subpopulation life, ObservedLife? units)
        {
            var index = traces.FindIndex(trace => trace.Name == NameOf(life));
            if (index < 0)
            {
                index = traces.Count;
                traces.Add(new(NameOf(life), Pen.Nth(index)) { Curve = Fit.Curve(life) });
            }

            traces[index] = traces[index] with { Data = units is null ? null : Estimate(units, traces[index].Curve!) };
        }

        if (Cells.Count == 0 && model.Modes is null)
        {
            return [Focus, FocusData()];
        }

        if (MovesData)
        {
            Add(new() { At = Focus.Life!.At }, MovedToFocus());
        }
        else if (Cells.Count == 0)
        {
            Add(new(), Fit.Observed);
        }

        foreach (var cell in MovesData ? [] : Cells)
        {
            Add(new() { At = cell.At }, cell.Units);
        }

        foreach (var mode in model.Modes?.Keys.Take(Math.Max(0, Pen.Count - traces.Count)).ToList() ?? [])
        {
            Add(new() { At = Focus.Life!.At, Mode = mode }, Cells.Count == 0 ? Fit.ObservedMode(mode) : null);
        }

        return traces;
    }

    /// <summary>The data that belong with the whole unit at the focus's conditions.</summary>
    public Trace FocusData()
    {
        var at = Focus.Life!.At;
        var own = MovesData ? null : Cells.FirstOrDefault(cell => NameOf(new() { At = cell.At }) == Focus.Name);
        var units = Cells.Count == 0 ? Fit.Observed : own?.Units ?? MovedToFocus();
        return new("Data", Pen.Data) { Data = Estimate(units, Fit.Curve(new() { At = at })) };
    }

    /// <summary>The conditions in the order of the terms, with those of the first cell where none are given.</summary>
    private Dictionary<string, Condition> Completed(Subpopulation life) => Cells[0].At.ToDictionary(
        each => each.Key, each => life.At?.GetValueOrDefault(each.Key, each.Value) ?? each.Value);

    private ObservedLife MovedToFocus()
    {
        var whole = Fit.Curve(new() { At = Focus.Life!.At });
        return Fit.Residuals(null, cancellation).Rescaled(whole.AtCumulativeHazard);
    }

    private KaplanMeier Estimate(ObservedLife units, LifeCurve curve) =>
        units.Estimate(units.FirstEntry is { } entry ? curve.Survival(entry) : 1, cancellation);

    private string NameOf(Subpopulation life)
    {
        var conditions = life.At is { Count: > 0 } at ? phrasing.Conditions(at) : null;
        var part = life switch
        {
            { Mode: { } mode } => Phrasing.Name(mode),
            { Without.Count: > 0 } => $"Without {Words.List(life.Without.Select(Phrasing.Name))}",
            _ when conditions is not null => null,
            _ => model.Modes is null ? "Fit" : "Whole unit",
        };
        return string.Join(", ", new[] { part, conditions }.OfType<string>());
    }
}
