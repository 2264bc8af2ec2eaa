using Lifebound.Inference.Data;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>The likelihood of one sample of lives, under any terms, modes, late entry or extension.</summary>
internal sealed class LifeLikelihood : LaneLikelihood
{
    private readonly LifeData data;
    private readonly TestDesign design;
    private readonly Lazy<Cohort[]> cohorts;
    private readonly bool separatesModes;
    private readonly ILikelihoodTerms[] allTerms;
    private readonly LaneSample replayed = new();
    private readonly Func<LaneSample, Vec>? ceilingOf;
    private ILikelihoodTerms[] terms;
    private double cost;
    private LaneSimulator? simulator;
    private LaneResampler? resampler;

    /// <param name="data">The observed sample, which places the coordinates and is loaded.</param>
    /// <param name="owner">The frame, in another sample's likelihood, whose shape this one shares.</param>
    /// <param name="separatesModes">Whether each mode has its own terms even where that is not exact.</param>
    public LifeLikelihood(
        LifeStructure structure,
        LifeData data,
        TestDesign design,
        ComponentFrame? owner = null,
        bool separatesModes = false)
    {
        this.separatesModes = separatesModes;
        Structure = structure;
        this.data = data;
        this.design = design;
        cohorts = new(CohortsToReplay);
        var extension = structure.Extension;
        var coordinates = new List<Coordinate>();
        var frames = new List<ComponentFrame>();
        foreach (var component in structure.Components)
        {
            var sharer = component.SharesShape ? frames[0] : owner;
            frames.Add(new(component, data, extension?.Narrowest, sharer, coordinates));
        }

        ExtraIndex = extension is null || structure.Parameters[^1].Known is not null ? -1 : coordinates.Count;
        Frames = [.. frames];
        Coordinates = [.. ExtraIndex < 0 ? coordinates : coordinates.Append(extension!.Coordinate)];
        Landscape = new()
        {
            IsLinear = structure.IsLinear,
            HasRidges = data.HasLateEntry,
            HasSeveralPeaks = extension is not null || frames.Exists(frame => !frame.Component.Family.IsRegular),
            ReplayShifts = extension is null ? [.. frames.SelectMany(ShiftsOf).Distinct()] : [],
            HasParts = Frames.Length > 1,
            Unit = Frames[0].Unit,
        };
        ceilingOf = extension?.CeilingFor(data, Frames[0]);
        terms = allTerms = NewTerms();
        Load(IsWhole && structure.HasTerms ? LaneSample.Repeated(data) : LaneSample.Pooled(data));
    }

    private LifeLikelihood(LifeLikelihood other, TestDesign design)
    {
        Structure = other.Structure;
        Frames = other.Frames;
        Coordinates = other.Coordinates;
        Landscape = other.Landscape;
        ExtraIndex = other.ExtraIndex;
        Cancellation = other.Cancellation;
        data = other.data;
        separatesModes = other.separatesModes;
        ceilingOf = other.ceilingOf;
        this.design = design;
        cohorts = design == other.design ? other.cohorts : new(CohortsToReplay);
        terms = allTerms = NewTerms();
    }

    public LifeStructure Structure { get; }

    public ComponentFrame[] Frames { get; }

    public override Coordinate[] Coordinates { get; }

    public override Landscape Landscape { get; }

    public override int DrawSize => Structure.DrawSize;

    public override double Cost => cost;

    public override double ReplayCost =>
        (Sample.RowCount + (2 * (Sample.Failures.Count + Sample.Intervals.Count)))
        * Frames.Sum(frame => frame.Component.Family.Cost);

    /// <summary>Whether a failure within an interval ties the modes' parameters together.</summary>
    public bool HasTangledModes => Structure.Modes.Length > 1 && data.Intervals.Count > 0;

    /// <summary>The index of the logit of the extension's parameter over its ceiling; −1 where there is none.</summary>
    public int ExtraIndex { get; }

    /// <summary>The sample that is loaded.</summary>
    public LaneSample Sample { get; private set; } = new();

    /// <summary>What the extension's parameter cannot pass, in that sample.</summary>
    public Vec Ceiling { get; private set; } = 1;

    /// <summary>Whether it does not fall into a term for each component.</summary>
    private bool IsWhole => Structure.Extension is not null || (HasTangledModes && !separatesModes);

    public override LifeLikelihood Fork() => new(this, design);

    /// <summary>A fork that replays another design.</summary>
    public LifeLikelihood Under(TestDesign other) => new(this, other);

    public void Load(LaneSample sample)
    {
        Sample = sample;
        Ceiling = ceilingOf?.Invoke(sample) ?? 1;
        cost = 0;
        foreach (var part in terms)
        {
            part.Load(sample);
            cost += part.Cost;
        }
    }

    /// <summary>The extension's parameter at a point.</summary>
    public Vec ExtraAt(ReadOnlySpan<Vec> point) =>
        Structure.Parameters[^1].Known ?? (Logistic(point[ExtraIndex]) * Ceiling);

    public Dual ExtraAt(DualSum sum, ReadOnlySpan<Vec> point) =>
        ExtraIndex < 0 ? ExtraAt(point) : Exp(-Softplus(-sum.Of(point, ExtraIndex))) * Ceiling;

    public override void Start(Span<Vec> point, double shift)
    {
        point.Clear();
        foreach (var frame in Frames)
        {
            frame.Start(point, shift);
        }
    }

    public override void Realize(ReadOnlySpan<Vec> point, Span<Vec> draw)
    {
        if (Structure.Extension is not null)
        {
            draw[Structure.ExtraSlot] = ExtraAt(point);
            draw[Structure.ExtraSlot + 1] = Ceiling;
        }

        var threshold = ThresholdIn(draw);
        foreach (var frame in Frames)
        {
            frame.Realize(point, threshold, draw);
        }
    }

    public override void Locate(ReadOnlySpan<Vec> draw, Span<Vec> point)
    {
        if (ExtraIndex >= 0)
        {
            point[ExtraIndex] = Support.Unit.Link(draw[Structure.ExtraSlot] / Ceiling);
        }

        var threshold = ThresholdIn(draw);
        foreach (var frame in Frames)
        {
            frame.Locate(draw, threshold, point);
        }

        Confine(point);
    }

    public override void Aim(Draw truth) => simulator = new(cohorts.Value, Structure.PopulationsOf(0), truth);

    public override void Focus(ReadOnlySpan<Vec> normal)
    {
        terms = allTerms;
        if (!normal.IsEmpty && !IsWhole && !Structure.CommonShape)
        {
            var isLevel = Array.ConvertAll(normal.ToArray(), slope => slope.First == 0);
            terms = [.. allTerms.Where((_, i) => !Frames[i].Places.All(place => isLevel[place]))];
        }
    }

    public override void Simulate(in RandomStream random)
    {
        simulator!.Run(random, replayed);
        Load(replayed);
    }

    public override void Resample(ref RandomStream random)
    {
        (resampler ??= new(data)).Run(ref random, replayed);
        Load(replayed);
    }

    public override Vec Estimable(bool givenShared = false) => Estimability.Of(Structure, Sample, givenShared);

    public override bool CanReplay(Draw truth) => design.CanReplay(Structure.PopulationsOf(0), truth, data);

    protected override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        Vec value = 0;
        foreach (var part in terms)
        {
            value += part.Add(point, gradient, information);
        }

        if (Sample.IsPooled)
        {
            Pool(gradient);
            Pool(information);
        }

        return Sample.Total(value);
    }

    private static void Pool(Span<Vec> sums)
    {
        foreach (ref var sum in sums)
        {
            sum = sum.Sum();
        }
    }

    private IEnumerable<double> ShiftsOf(ComponentFrame frame) =>
        frame.ShapeIndex < 0 ? [] : frame.Component.Family.FarPeaks(frame.Span).Concat(data.HasLateEntry ? [0] : []);

    private Cohort[] CohortsToReplay() => ThinnedCohorts.Of(design.Condensed, Structure.Cells, data);

    private Vec? ThresholdIn(ReadOnlySpan<Vec> draw) =>
        Structure.Extension is { Shifts: true } ? draw[Structure.ExtraSlot] : (Vec?)null;

    private ILikelihoodTerms[] NewTerms() =>
        IsWhole
            ? [Structure.Extension?.OwnTerms(this) ?? new WholeTerms(this)]
            : Array.ConvertAll(Frames, ComponentTerms.Of);
}
