using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Where the truth fell in one design's samples, and the verdict on that.</summary>
internal sealed class Tally(AuditDesign design, Method method)
{
    /// <summary>With fewer answers than this, a design has no verdict.</summary>
    private const int FewestAnswers = 30;

    private readonly Dictionary<Placement, int> placements = [];

    public AuditDesign Design => design;

    public Method Method => method;

    /// <summary>The methods that gave the limits.</summary>
    public SortedSet<Method> Picks { get; } = [];

    public int Samples { get; private set; }

    /// <summary>The samples that were refused, or that got no limits.</summary>
    public int Unanswered => Samples - Answered;

    public string? FirstRefusal { get; private set; }

    public int Answered => Count(Placement.Below) + Count(Placement.Within) + Count(Placement.Above);

    public double Below => (double)Count(Placement.Below) / Answered;

    public double Above => (double)Count(Placement.Above) / Answered;

    /// <summary>The share of misses that each tail may have.</summary>
    public double NominalTail => (1 - design.Level) / (design.Side == Side.TwoSided ? 2 : 1);

    public bool HasVerdict => Answered >= FewestAnswers;

    /// <summary>Whether a tail misses more than 1.5 times its share, by over three standard errors.</summary>
    public bool Fails => HasVerdict && Math.Max(Below, Above) > (1.5 * NominalTail) + (3 * ErrorAt(1.5 * NominalTail));

    /// <summary>Whether the misses are fewer than half their share, by over three standard errors.</summary>
    public bool IsLoose =>
        HasVerdict && Below + Above < (0.5 * (1 - design.Level)) - (3 * ErrorAt(0.5 * (1 - design.Level)));

    /// <summary>Whether it passes, but with misses that are two standard errors from their nominal share.</summary>
    public bool IsInDoubt =>
        Verdict == "holds"
        && (Math.Max(Below, Above) > NominalTail + (2 * ErrorAt(NominalTail))
            || Below + Above < 1 - design.Level - (2 * ErrorAt(1 - design.Level)));

    /// <summary>The misses of both tails, over their nominal share.</summary>
    public double MissRatio => (Below + Above) / (1 - design.Level);

    public string Verdict =>
        !HasVerdict ? "none"
        : Fails ? "fails"
        : IsLoose ? "loose"
        : "holds";

    public void Add(IntervalScore score)
    {
        Samples++;
        placements[score.Placement] = Count(score.Placement) + 1;
        Picks.Add(score.Method);
    }

    public void Add(RefusedException refusal)
    {
        Samples++;
        FirstRefusal ??= refusal.Faults[0].Detail;
    }

    public override string ToString() =>
        $"{design.Number} {Verdict}: {100 * Below:F1} below, {100 * Above:F1} above, of {100 * NominalTail:G3}; "
        + $"{Unanswered} of {Samples} unanswered; {string.Join('+', Picks.Select(pick => pick.Name()))}; "
        + $"{design.Title}";

    private int Count(Placement placement) => placements.GetValueOrDefault(placement);

    private double ErrorAt(double rate) => Math.Sqrt(rate * (1 - rate) / Answered);
}
