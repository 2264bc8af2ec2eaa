using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Models;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>A quantity that depends on the units of the sample, such as the failures to come among them.</summary>
internal interface IOfSample
{
    Estimand For(LifeData data, Draw fit);
}

/// <summary>A model of lives, with its samples and how each came about.</summary>
internal abstract class LifeModel(
    Specification specification, LifeStructure structure, LifeData[] data, TestDesign[] plans)
    : FittedModel(specification)
{
    private readonly TestDesign[] plans = plans;
    private (Draw Truth, SampleSimulator[] Simulators)? aim;
    private LifeTraits? traits;

    public LifeStructure Structure => structure;

    public LifeData[] Data => data;

    /// <summary>How each sample came about, as far as its analyst can know.</summary>
    public TestDesign[] Designs { get; private set; } = plans;

    /// <summary>Whether a simulated test has one group of the first sample for each failure of the second.</summary>
    public bool IsNested { get; set; }

    public DataTraits[] Samples { get; } = new DataTraits[data.Length];

    /// <summary>The first sample with no usable fit, after <see cref="Fit"/>.</summary>
    public int? Unfitted { get; private set; }

    /// <summary>The estimator that gave the estimate.</summary>
    public virtual Estimator Estimator => Specification.Options.Estimator;

    /// <summary>Where an extension's parameter is free: the fits with it and without.</summary>
    public virtual (LifePeak Plain, LifePeak Extended, bool IsAtEdge)? Nesting => null;

    public override ModelParameter[] Parameters => structure.Parameters;

    public override LifeTraits Traits => traits ??= new(structure, [.. Samples]);

    public abstract override LifePeak Peak { get; }

    public override bool IsNearlyPivotal =>
        Peak.Structure.IsLinear
        && Peak.Structure.Components.All(each => each is { Model.ShapeIsFree: true, LocationIsFree: true })
        && Samples.All(each => each is { HasIntervals: false, HasLateEntry: false, FailuresPerParameter: >= 4 });

    public override bool CanReplayEstimate => Designs.Index()
        .All(each => each.Item.CanReplay(structure.PopulationsOf(each.Index), Estimate, data[each.Index]));

    public override string WhyUnidentified
    {
        get
        {
            var cells = structure.Cells;
            var failed = data[0].Rows.Where(row => !row.IsSuspended).Select(row => row.Label.Cell).ToHashSet();
            var unfailed = cells.Variables.Index()
                .SelectMany(variable => cells.LevelsOf(variable.Index)
                    .Where((_, level) => !failed.Any(cell => cells[cell][variable.Index] == level))
                    .Select(level => $"{variable.Item.Name} = {level}"))
                .ToList();
            return unfailed.Count > 0
                ? $"No unit of {string.Join(" or ", unfailed)} failed, so its life has only a lower limit."
                : base.WhyUnidentified;
        }
    }

    private bool HasLateEntry { get; set; }

    /// <summary>The fast model where it applies, and otherwise a general one.</summary>
    public static LifeModel Of(
        Specification specification, LifeStructure structure, LifeData[] data, TestDesign[] designs, bool hasLateEntry)
    {
        LifeModel model = structure.Extension is not null ? new ExtendedModel(specification, structure, data, designs)
            : structure.IsPlain && !hasLateEntry ? new ShapeRateModel(specification, structure, data, designs)
            : new GeneralModel(specification, structure, data, designs);
        model.HasLateEntry = hasLateEntry;
        return model;
    }

    /// <summary>The same design with other data or structure, by default to be fitted by maximum likelihood.</summary>
    public LifeModel With(LifeData[] samples, LifeStructure? other = null, IntervalOptions? options = null)
    {
        var model = Of(new([], options ?? new()), other ?? structure, samples, Designs, HasLateEntry);
        model.Cancellation = Cancellation;
        return model;
    }

    public override LifeModel Blank(Specification other)
    {
        var blank = Of(other, structure, Array.ConvertAll(data, _ => new LifeData()), Designs, HasLateEntry);
        blank.IsNested = IsNested;
        return blank;
    }

    public override bool Fit()
    {
        Unfitted = FitData();
        traits = null;
        Estimands = Unfitted is null ? Array.ConvertAll(Specification.Estimands, Bind) : Specification.Estimands;
        return Unfitted is null;
    }

    /// <summary>A quantity for the data at hand.</summary>
    public Estimand Bind(Estimand estimand) => (estimand as IOfSample)?.For(data[0], Estimate) ?? estimand;

    public override (double Duration, double Events)[] Simulate(Draw truth, ref RandomStream random)
    {
        if (aim?.Truth != truth)
        {
            aim = (truth, [.. plans.Select((plan, i) => SampleSimulator.Of(plan, structure.PopulationsOf(i), truth))]);
        }

        for (var i = data.Length - 1; i >= 0; i--)
        {
            aim!.Value.Simulators[i].Run(ref random, data[i], IsNested && i == 0 ? (int)data[1].FailureCount : 1);
        }

        Designs = [.. plans.Zip(data, (plan, sample) => plan.SeenIn(sample))];
        return Array.ConvertAll(data, sample => (sample.GroupCount > 0 ? sample.Duration : 0, sample.FailureCount));
    }

    public override Draw DrawOf(IReadOnlyDictionary<string, double> values) => structure.DrawOf(values);

    public override IPosterior Posterior(Method method) => new LifePosterior(this, method);

    /// <summary>Whether the estimate is a life without end, for the units that a quantity describes.</summary>
    public virtual bool IsEndless(Estimand life) => !Identifies(life);

    /// <summary>One sample's log-likelihood at the estimate.</summary>
    public abstract double LogLikelihood(int sample);

    /// <summary>Adds what a caller should know about one sample's fit.</summary>
    public abstract void Describe(int sample, WarningLog warnings);

    /// <summary>Why well-formed samples have no estimate, and the way out.</summary>
    public abstract Fault WhyUnfitted(Sample[] samples);

    /// <summary>Fits, sets <see cref="Samples"/>, and returns the first sample that has no usable fit.</summary>
    protected abstract int? FitData();
}
