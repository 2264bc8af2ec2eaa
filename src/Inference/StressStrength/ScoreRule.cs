using Lifebound.Domain.Systems;
using Lifebound.Inference.Families;
using Lifebound.Inference.Laws;

namespace Lifebound.Inference.StressStrength;

/// <summary>
/// P(X > Y) by the trapezoid rule over the normal score of X, for eight draws at once. Where X is the narrower of
/// the two the integrand is smooth, and some 25 nodes do. The rule's error is the integrand's Fourier transform at the
/// node frequency; sums over every second and fourth node show that transform at lower frequencies, and so how fast it falls.
/// </summary>
internal sealed class ScoreRule
{
    private const double Finest = 0.05;
    private const int Half = 184, Coarsest = 8;

    private static readonly double[] Weights = [.. Scores().Select(score => Finest * Exp(Gaussian.LogDensity(score)).First)];
    private static readonly double[] Beyond = [.. Scores().Select(score => Gaussian.LesserTail(score).First)];

    private readonly double[] logCdfs = new double[2 * Half + 1], logSurvivals = new double[2 * Half + 1], standards = new double[2 * Half + 1];
    private readonly SystemLaw other;

    /// <param name="family">The family of X's components.</param>
    /// <param name="layout">X as a system of such components.</param>
    /// <param name="otherLayout">Y as a system of its own components.</param>
    public ScoreRule(Family family, SystemLayout layout, SystemLayout otherLayout)
    {
        other = new(otherLayout);
        var logits = QuantileTable.LogitOfBeta(layout.Components - layout.Required + 1, layout.Required);
        for (var i = 0; i < logCdfs.Length; i += Lanes)
        {
            var tails = StandardLaw.Logistic.TailsAt(logits.At((i - Half + Indices) * Finest), default);
            tails.LogCdf.StorePadded(logCdfs, i);
            tails.LogSurvival.StorePadded(logSurvivals, i);
            (family.Law.UsesShape ? 0 : family.Law.Quantile(tails.LogCdf, tails.LogSurvival, default)).StorePadded(standards, i);
        }
    }

    /// <summary>About the spread of X over that of Y, near the middle of X; infinite or NaN where they barely overlap.</summary>
    public Vec RelativeSpread(in Member x, in Member y)
    {
        Vec low = Node(x, y, -20, out var lowRest), high = Node(x, y, 20, out var highRest);
        return 0.5 * (Gaussian.Score(high, highRest) - Gaussian.Score(low, lowRest));
    }

    /// <summary>Sets the results in the wanted lanes where the rule converges, and returns the mask of those lanes.</summary>
    /// <param name="mayHaveKink">Whether an end of Y's support may lie inside X's, which makes the error fall slowly.</param>
    public Vec Integrate(in Member x, in Member y, Vec wanted, bool mayHaveKink, ref Vec exceeds, ref Vec fallsShort)
    {
        // Sums by node number modulo 4.
        Span<Vec> wins = stackalloc Vec[4], losses = stackalloc Vec[4];
        Span<int> reach = [Half, Half];
        var stride = Coarsest;
        wins[0] = Weights[Half] * Node(x, y, 0, out var middleLoss);
        losses[0] = Weights[Half] * middleLoss;
        Span<Vec> lastWin = stackalloc Vec[2], lastLoss = stackalloc Vec[2];
        for (var node = stride; node <= Half; node += stride)
        {
            for (var side = 0; side < 2; side++)
            {
                var signed = side == 0 ? -node : node;
                if (node <= reach[side])
                {
                    lastWin[side] = Node(x, y, signed, out lastLoss[side]);

                    // Further out the integrand can only move towards 0 or 1, so it may be held where it is.
                    var lesser = Min(Total(wins), Total(losses)) * (stride * 100);
                    if (node > 40 && !(wanted & (Beyond[Half + node] * (side == 0 ? lastWin[0] : lastLoss[1]) > 2e-9 * Min(lesser, 1) + 1e-20)).Any)
                    {
                        reach[side] = node;
                    }
                }
                wins[(signed / stride) & 3] += Weights[Half + node] * lastWin[side];
                losses[(signed / stride) & 3] += Weights[Half + node] * lastLoss[side];
            }
        }

        for (Vec settled = 0; ; stride /= 2)
        {
            Vec win = Total(wins), loss = Total(losses), winIsLesser = win < loss, lesser = Min(win, loss) / (win + loss);
            var fresh = wanted & ~settled & (RelativeError(wins, losses, winIsLesser, mayHaveKink) * lesser < Min(2e-8, 5e-6 * lesser + 1e-19));
            exceeds = Select(fresh, Select(winIsLesser, lesser, 1 - lesser), exceeds);
            fallsShort = Select(fresh, Select(winIsLesser, 1 - lesser, lesser), fallsShort);
            settled |= fresh;
            if (stride == 1 || !(wanted & ~settled).Any)
            {
                return settled;
            }

            (wins[0], wins[2], wins[1], wins[3]) = (wins[0] + wins[2], wins[1] + wins[3], 0, 0);
            (losses[0], losses[2], losses[1], losses[3]) = (losses[0] + losses[2], losses[1] + losses[3], 0, 0);
            for (var node = stride / 2 - Half; node < Half; node += stride)
            {
                var side = node < 0 ? 0 : 1;
                var nodeLoss = lastLoss[side];
                var nodeWin = Math.Abs(node) < reach[side] ? Node(x, y, node, out nodeLoss) : lastWin[side];
                wins[(2 * node / stride) & 3] += Weights[Half + node] * nodeWin;
                losses[(2 * node / stride) & 3] += Weights[Half + node] * nodeLoss;
            }
        }
    }

    private static IEnumerable<double> Scores() => Enumerable.Range(-Half, 2 * Half + 1).Select(node => node * Finest);

    private static Vec Total(ReadOnlySpan<Vec> sums) => sums[0] + sums[1] + sums[2] + sums[3];

    private static Vec RelativeError(ReadOnlySpan<Vec> wins, ReadOnlySpan<Vec> losses, Vec winIsLesser, bool mayHaveKink)
    {
        Vec a = Select(winIsLesser, wins[0], losses[0]), b = Select(winIsLesser, wins[1], losses[1]);
        Vec c = Select(winIsLesser, wins[2], losses[2]), d = Select(winIsLesser, wins[3], losses[3]), total = a + b + c + d + 1e-100;
        var quarter = 2 * Sqrt((a - c) * (a - c) + (b - d) * (b - d)) / total + 1e-100;

        // Only one phase shows at half the frequency, and it may be near zero by chance.
        var half = Max(Abs(a + c - b - d) / total, quarter * quarter * quarter);
        return mayHaveKink ? Max(half, 0.1 * quarter * quarter) : half * Min(Max(10 * half / quarter, 0.003), 1);
    }

    /// <summary>P(Y below X's quantile at this node), with its complement.</summary>
    private Vec Node(in Member x, in Member y, int node, out Vec rest)
    {
        var family = x.Family;
        var z = family.Law.UsesShape ? family.Law.Quantile(logCdfs[Half + node], logSurvivals[Half + node], x.Shape) : standards[Half + node];
        var below = SystemLaw.Cdf(y, family.Axis, family.Inverse(z - x.Offset, x.Shape), out var above);
        return other.Fails(below, above, out rest);
    }
}
