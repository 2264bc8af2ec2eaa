using Lifebound.Inference.Methods.Draws;

namespace Lifebound.Inference.Methods;

/// <summary>
/// The distribution of a probability near 1, from that of its complement, whose differences still have digits.
/// </summary>
internal sealed class ComplementLimits(ConfidenceLimits rest) : ConfidenceLimits
{
    public override int Draws => rest.Draws;

    public override bool IsUnsteady => rest.IsUnsteady;

    public override double Mean => 1 - rest.Mean;

    public override double Median => 1 - rest.Median;

    public override bool IsCostly => rest.IsCostly;

    public override Limit At(in Tail tail) => Turned(rest.At(Turned(tail)));

    public override (Limit Lower, Limit Upper) Interval(in Coverage coverage)
    {
        var (lower, upper) = rest.Interval(Turned(coverage));
        return (Turned(upper), Turned(lower));
    }

    public override int? Place(double value, in Coverage coverage) => -rest.Place(1 - value, Turned(coverage));

    public override double PValue(double bound) => rest.PValueOfAtLeast(1 - bound);

    private static Limit Turned(Limit limit) => limit with { Value = 1 - limit.Value };

    private static Tail Turned(in Tail tail) => new(1 - tail.Probability, -tail.Score, !tail.IsUpper);

    private static Coverage Turned(in Coverage coverage) => new(
        coverage.Level,
        coverage.Upper is { } upper ? Turned(upper) : null,
        coverage.Lower is { } lower ? Turned(lower) : null);
}
