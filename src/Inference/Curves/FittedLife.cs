using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Curves;

/// <summary>
/// A request's model, fitted once to its sample: its curves, their limits, and the data that they are drawn over. A
/// result's parameters would not do for this, since at the edge of a family they are 0 or null. Not for use by two
/// threads.
/// </summary>
public sealed class FittedLife
{
    private readonly LifeModel model;
    private readonly int sample;

    private FittedLife(LifeModel model, int sample, CurveLimits limits)
    {
        this.model = model;
        this.sample = sample;
        Limits = limits;
    }

    /// <summary>Limits for any quantities of the request's model.</summary>
    public CurveLimits Limits { get; }

    /// <summary>The paper of the model's family; with modes or a mixture, that of the first.</summary>
    public ProbabilityPaper Paper => field ??= new(Structure.LifeIn(model.Estimate, FirstComponent));

    /// <summary>All the units of the sample.</summary>
    public ObservedLife Observed => field ??= new(model.Data[sample]);

    /// <summary>
    /// The units by their conditions, in order of appearance. It is empty unless the model has terms.
    /// </summary>
    public IReadOnlyList<ObservedCell> Cells => field ??= !Structure.HasTerms ? [] :
    [
        .. Observed.Rows.GroupBy(row => row.Label.Cell)
            .Select(cell => new ObservedCell(Structure.Cells, cell.Key, cell))
            .OrderBy(cell => cell.Index),
    ];

    private LifeStructure Structure => model.Structure;

    private int FirstComponent => Array.FindIndex(Structure.Components, component => component.Sample == sample);

    /// <summary>Fits a life, as <c>Analysis.Run</c> does.</summary>
    /// <exception cref="RefusedException">The request has faults, or its data give no estimate.</exception>
    public static FittedLife Of(LifetimeRequest request, RunOptions? run = null) => Fit(request, run)[0];

    /// <summary>Fits a strength and a stress, as <c>Analysis.Run</c> does. They share their limits.</summary>
    /// <exception cref="RefusedException">The request has faults, or its data give no estimate.</exception>
    public static (FittedLife Strength, FittedLife Stress) Of(StressStrengthRequest request, RunOptions? run = null)
    {
        var both = Fit(request, run);
        return (both[0], both[1]);
    }

    /// <summary>The fitted distribution of the whole unit, or of the life that is named.</summary>
    /// <exception cref="RefusedException">The model has no such conditions or modes, or needs conditions.</exception>
    public LifeCurve Curve(Subpopulation? life = null)
    {
        if (Structure.SampleCount > 1)
        {
            return new PopulationCurve(Structure.PopulationsOf(sample)(0), model.Estimate);
        }

        var faults = new FaultList();
        var scope = new Scope(Structure, null, "", faults);
        var early = (life ?? new()).Apply(Quantity.Quantile(1e-6));
        var population = scope.ModesOf(early) is { } modes ? scope.PopulationAt(early.At, "at", modes) : null;
        Binding.Refuse(faults.ToList());
        var isEndless = model.IsEndless(new QuantileEstimand(early, population!));
        return new PopulationCurve(population!, model.Estimate) { IsEndless = isEndless };
    }

    /// <summary>The levels of a category in order of appearance; none for any other variable.</summary>
    public IReadOnlyList<string> LevelsOf(string variable) =>
        Structure.Cells.IndexOf(variable) is >= 0 and var index ? Structure.Cells.LevelsOf(index) : [];

    /// <summary>
    /// What was seen of one of the model's modes: a unit that failed in another way counts as suspended then. An
    /// interval counts at its midpoint.
    /// </summary>
    public ObservedLife ObservedMode(string mode)
    {
        var index = Array.IndexOf(Structure.Modes, mode);
        if (index < 0)
        {
            throw new RefusedException([new("/mode", Spelling.Unknown(mode, "a mode of the model", Structure.Modes))]);
        }

        var rows = Observed.Rows.Select(ObservedLife.AtMidpoint);
        return new(rows.Select(row => row.Label.Mode == index ? row : row with { To = double.PositiveInfinity }));
    }

    /// <summary>
    /// The units on the scale of their own fitted cumulative hazard: the Cox-Snell residuals. If the model is right,
    /// these are censored draws from the exponential distribution with mean 1.
    /// </summary>
    /// <param name="cell">One of <see cref="Cells"/>, or null for all units.</param>
    /// <param name="cancellation">Ends a long computation.</param>
    public ObservedLife Residuals(ObservedCell? cell = null, CancellationToken cancellation = default)
    {
        var populationOf = Structure.PopulationsOf(sample);
        (int Cell, LifePopulation? Population) last = (-1, null);
        UnitRow ResidualOf(UnitRow row)
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Label.Cell != last.Cell)
            {
                last = (row.Label.Cell, populationOf(row.Label.Cell));
            }

            return ObservedLife.Mapped(row, time => -last.Population!.LogSurvival(model.Estimate, time).First);
        }

        return new((cell?.Rows ?? Observed.Rows).Select(ResidualOf));
    }

    private static FittedLife[] Fit(IntervalRequest request, RunOptions? run)
    {
        request = CurveLimits.Bounded(request);
        var model = Refusals.Fitted(request, run?.Cancellation ?? default);
        model.Cancellation = default;
        var limits = new CurveLimits(request, model);
        return [.. model.Data.Select((_, sample) => new FittedLife(model, sample, limits))];
    }
}
