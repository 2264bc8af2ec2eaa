using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Models;

/// <summary>
/// The log-likelihood of any model, as a function of a point of its coordinates, for eight samples at once or for one
/// that is pooled. Not for use by two threads; each takes a <see cref="Fork"/>.
/// </summary>
internal sealed class LaneLikelihood
{
    /// <summary>A logit this far out stands for its edge.</summary>
    public const double EdgeLogit = 25;

    /// <summary>
    /// A threshold stays below the first failure by this share of the failures' mean gap. That bounds the likelihood,
    /// as rounding the first failure would.
    /// </summary>
    private const double ThresholdMargin = 0.002;

    private readonly (int Sample, ILikelihoodTerms Terms)[] terms;
    private readonly double? knownExtra;
    private readonly double margin;
    private readonly bool isWhole;
    private bool isPooled;
    private Vec ceiling;

    /// <param name="data">The observed samples, which place the coordinates.</param>
    public LaneLikelihood(ModelStructure structure, LifeData[] data)
    {
        Structure = structure;
        var coordinates = new List<Coordinate>();
        var frames = new List<ComponentFrame>();
        foreach (var component in structure.Components)
        {
            var owner = component.SharesShape ? frames[0] : null;
            frames.Add(
                new(component, data[component.Sample], structure.Extension == Extension.Mixture, owner, coordinates));
        }

        knownExtra = structure.Extension is null ? null : structure.Parameters[^1].Known;
        ExtraIndex = structure.Extension is null || knownExtra is not null ? -1 : coordinates.Count;
        if (ExtraIndex >= 0)
        {
            var innerLower = structure.Extension == Extension.Threshold ? -2 : -EdgeLogit;
            coordinates.Add(
                new(-EdgeLogit, EdgeLogit)
                {
                    InnerLower = innerLower,
                    InnerUpper = structure.Extension == Extension.Threshold ? 6 : 2.5,
                });
        }

        if (structure.Extension == Extension.Threshold && data[0].Failures.Count > 0)
        {
            var first = data[0].Failures.Min();
            margin =
                ThresholdMargin * Math.Min((data[0].Failures.Average() - first) / data[0].Failures.Count, 10 * first);
        }

        Frames = [.. frames];
        Coordinates = [.. coordinates];
        isWhole = structure.Extension is not null || (structure.Modes.Length > 1 && data[0].Intervals.Count > 0);
        terms = NewTerms();
    }

    private LaneLikelihood(LaneLikelihood other)
    {
        Structure = other.Structure;
        Frames = other.Frames;
        Coordinates = other.Coordinates;
        ExtraIndex = other.ExtraIndex;
        Cancellation = other.Cancellation;
        knownExtra = other.knownExtra;
        margin = other.margin;
        isWhole = other.isWhole;
        terms = NewTerms();
    }

    public ModelStructure Structure { get; }

    public ComponentFrame[] Frames { get; }

    public Coordinate[] Coordinates { get; }

    /// <summary>
    /// The index of the logit of a fraction, or of a threshold over its ceiling; −1 where there is none.
    /// </summary>
    public int ExtraIndex { get; }

    public int Size => Coordinates.Length;

    /// <summary>Whether it is concave, or nearly so, and a search needs only one start.</summary>
    public bool IsLinear => Structure.Extension is null && Array.TrueForAll(Frames, frame => frame.Component.IsLinear);

    /// <summary>Whether a row may hold units of several cells.</summary>
    public bool CanPool => !isWhole || !Structure.HasTerms;

    /// <summary>The first failure of the sample that is loaded, which no threshold can pass.</summary>
    public Vec FirstFailure { get; private set; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>The same model in the same coordinates, with no data yet.</summary>
    public LaneLikelihood Fork() => new(this);

    public void Load(ReadOnlySpan<LaneSample> samples)
    {
        isPooled = samples[0].IsPooled;
        foreach (var (sample, part) in terms)
        {
            part.Load(samples[sample]);
        }

        if (Structure.Extension == Extension.Threshold)
        {
            Vec first = double.PositiveInfinity;
            foreach (var row in samples[0].Failures.Concat(samples[0].Intervals))
            {
                first = Select(row.Count > 0, Min(first, row.To), first);
            }

            FirstFailure = samples[0].Least(first);
            var anchor =
                Frames[0].InterceptIndex < 0
                    ? double.PositiveInfinity
                    : Frames[0].Component.Family.Axis.Backward(Frames[0].Anchor);
            ceiling = Min(Max(FirstFailure - margin, 0.5 * FirstFailure), 0.9999 * anchor);
        }
    }

    /// <summary>The value alone; −∞ where it has none.</summary>
    public Vec At(ReadOnlySpan<Vec> point) => At(point, [], []);

    public Vec At(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        Cancellation.ThrowIfCancellationRequested();
        gradient.Clear();
        information.Clear();
        Vec value = 0;
        foreach (var (_, part) in terms)
        {
            value += part.Add(point, gradient, information);
        }

        if (isPooled)
        {
            value = value.Sum();
            Pool(gradient);
            Pool(information);
        }

        var check = value;
        for (var i = 0; i < gradient.Length; i++)
        {
            check += gradient[i] + information[(i * gradient.Length) + i];
        }

        return Select(IsFinite(check), value, double.NegativeInfinity);
    }

    /// <summary>Sets a draw to the parameters at a point.</summary>
    public void Realize(ReadOnlySpan<Vec> point, Draw into)
    {
        Vec? threshold = null;
        if (Structure.Extension is { } extension)
        {
            var isThreshold = extension == Extension.Threshold;
            into.Extras[0] = knownExtra ?? (Logistic(point[ExtraIndex]) * (isThreshold ? ceiling : 1));
            into.Extras[1] = ceiling;
            threshold = isThreshold ? into.Extras[0] : null;
        }

        for (var i = 0; i < Frames.Length; i++)
        {
            Frames[i].Realize(point, threshold, into, i);
        }
    }

    /// <summary>The point of a draw, or the nearest within the bounds.</summary>
    public void Locate(Draw draw, Span<Vec> point)
    {
        var isThreshold = Structure.Extension == Extension.Threshold;
        if (ExtraIndex >= 0)
        {
            point[ExtraIndex] = Support.Unit.Link(draw.Extras[0] / (isThreshold ? ceiling : 1));
        }

        for (var i = 0; i < Frames.Length; i++)
        {
            Frames[i].Locate(draw, isThreshold ? draw.Extras[0] : null, i, point);
        }

        Confine(point);
    }

    public void Confine(Span<Vec> point)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = Clamp(point[i], Coordinates[i].Lower, Coordinates[i].Upper);
        }
    }

    /// <summary>Moves a point off any plateau, and returns the lanes that it moved.</summary>
    public Vec LeavePlateaus(Span<Vec> point)
    {
        Vec moved = default;
        for (var i = 0; i < point.Length; i++)
        {
            moved |= (point[i] < Coordinates[i].InnerLower) | (point[i] > Coordinates[i].InnerUpper);
            point[i] = Clamp(point[i], Coordinates[i].InnerLower, Coordinates[i].InnerUpper);
        }

        return moved;
    }

    private static void Pool(Span<Vec> sums)
    {
        foreach (ref var sum in sums)
        {
            sum = sum.Sum();
        }
    }

    private (int, ILikelihoodTerms)[] NewTerms() =>
        isWhole
            ? [(0, WholeTerms())]
            : Array.ConvertAll(Frames, frame => (frame.Component.Sample, (ILikelihoodTerms)ComponentTerms.Of(frame)));

    private ILikelihoodTerms WholeTerms() =>
        Structure.Extension switch
        {
            Extension.Threshold when ThresholdTerms.Suits(Frames[0]) => new ThresholdTerms(this),
            Extension.LimitedPopulation or Extension.Mixture when MixtureTerms.Suits(Frames[0]) => new MixtureTerms(
                this),
            _ => new PopulationTerms(this),
        };
}
