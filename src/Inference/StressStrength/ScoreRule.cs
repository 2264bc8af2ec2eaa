using Lifebound.Domain.Systems;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.StressStrength;

/// <summary>
/// P(X > Y) by the trapezoid rule over the normal score of X, for eight draws at once. Where X is the narrower of the
/// two the integrand is smooth, and some 30 nodes do. The rule's error is the integrand's Fourier transform at the node
/// frequency; sums over every second and fourth node show that transform at lower frequencies, and so how fast it
/// falls.
/// </summary>
internal sealed class ScoreRule
{
    private const double Finest = 0.045;
    private const int Half = 208;
    private const int Coarsest = 8;
    private const int Core = 96;
    private const int Batch = 2 * Core / Coarsest + 1;

    private static readonly double[] Weights =
    [
        .. Scores().Select(score => Finest * Exp(Gaussian.LogDensity(score)).First),
    ];
    private static readonly double[] Beyond = [.. Scores().Select(score => Gaussian.LesserTail(score).First)];

    private readonly double[] logCdfs = new double[2 * Half + 1];
    private readonly double[] logSurvivals = new double[2 * Half + 1];
    private readonly double[] standards = new double[2 * Half + 1];
    private readonly SystemLayout otherLayout;
    private readonly SystemDistribution other;

    /// <param name="family">The family of X's components.</param>
    /// <param name="layout">X as a system of such components.</param>
    /// <param name="otherLayout">Y as a system of its own components.</param>
    public ScoreRule(Family family, SystemLayout layout, SystemLayout otherLayout)
    {
        this.otherLayout = otherLayout;
        other = new(otherLayout);
        var logits = QuantileTable.LogitOfBeta(layout.Components - layout.Required + 1, layout.Required);
        for (var i = 0; i < logCdfs.Length; i += Lanes)
        {
            var tails = StandardDistribution.Logistic.TailsAt(logits.At((i - Half + Indices) * Finest), default);
            tails.LogCdf.StorePadded(logCdfs, i);
            tails.LogSurvival.StorePadded(logSurvivals, i);
            (
                family.Standard.UsesShape ? 0 : family.Standard.Quantile(tails.LogCdf, tails.LogSurvival, default)
            ).StorePadded(standards, i);
        }
    }

    /// <summary>
    /// About the spread of X over that of Y, near the middle of X; infinite or NaN where they barely overlap.
    /// </summary>
    public Vec RelativeSpread(in LifeDistribution x, in LifeDistribution y)
    {
        Span<Vec> wins = stackalloc Vec[2];
        Span<Vec> losses = stackalloc Vec[2];
        Evaluate(x, y, -22, 44, wins, losses);
        return 0.5 * (Gaussian.Score(wins[1], losses[1]) - Gaussian.Score(wins[0], losses[0]));
    }

    /// <summary>
    /// Sets the results in the wanted lanes where the rule converges, and returns the mask of those lanes.
    /// </summary>
    /// <param name="mayHaveKink">
    /// The lanes where the integrand may have a corner, which makes the error fall slowly.
    /// </param>
    public Vec Integrate(
        in LifeDistribution x,
        in LifeDistribution y,
        in Vec wanted,
        in Vec mayHaveKink,
        ref Vec exceeds,
        ref Vec fallsShort,
        bool isRough = false)
    {
        // Sums by node number modulo 4.
        Span<Vec> wins = stackalloc Vec[4];
        Span<Vec> losses = stackalloc Vec[4];
        Span<Vec> win = stackalloc Vec[Batch];
        Span<Vec> loss = stackalloc Vec[Batch];
        Span<Vec> edgeWins = stackalloc Vec[2];
        Span<Vec> edgeLosses = stackalloc Vec[2];
        Span<int> reach = [Core, Core];
        Evaluate(x, y, -Core, Coarsest, win, loss);
        Add(-Core, Coarsest, Coarsest, win, loss, wins, losses);
        edgeWins[0] = win[0];
        edgeLosses[0] = loss[0];
        edgeWins[1] = win[^1];
        edgeLosses[1] = loss[^1];
        for (var side = 0; side < 2; side++)
        {
            // Further out the integrand can only move towards 0 or 1, so it may be held where it is once that no longer
            // matters.
            while (reach[side] < Half
                && (wanted
                    & (
                        Beyond[Half + reach[side]] * (side == 0 ? edgeWins[0] : edgeLosses[1])
                        > 5e-9 * Min(Min(Total(wins), Total(losses)) * (Coarsest * 100), 1) + 1e-20)).Any)
            {
                var node = (2 * side - 1) * (reach[side] += Coarsest);
                Evaluate(x, y, node, Coarsest, edgeWins.Slice(side, 1), edgeLosses.Slice(side, 1));
                Add(node, Coarsest, Coarsest, edgeWins.Slice(side, 1), edgeLosses.Slice(side, 1), wins, losses);
            }
        }

        Vec settled = 0;
        for (int spacing = Coarsest, gap = Coarsest; ; gap = spacing, spacing /= 2)
        {
            // The first round has nodes one spacing apart; each later round adds the midpoints.
            for (var side = 0; side < 2; side++)
            {
                for (var node = reach[side] + spacing; node <= Half; node += gap)
                {
                    Add(
                        (2 * side - 1) * node,
                        gap,
                        spacing,
                        edgeWins.Slice(side, 1),
                        edgeLosses.Slice(side, 1),
                        wins,
                        losses);
                }
            }
            for (var node = spacing - reach[0]; spacing < Coarsest && node < reach[1]; node += Batch * gap)
            {
                var count = Math.Min(Batch, (reach[1] - node) / gap + 1);
                Evaluate(x, y, node, gap, win[..count], loss[..count]);
                Add(node, gap, spacing, win[..count], loss[..count], wins, losses);
            }

            Vec won = Total(wins);
            Vec lost = Total(losses);
            Vec winIsLesser = won < lost;
            Vec lesser = Min(won, lost) / (won + lost);
            var error = isRough ? 0 : RelativeError(wins, losses, winIsLesser, mayHaveKink) * lesser;
            var fresh = wanted & ~settled & (error < Min(2e-8, 5e-6 * lesser + 1e-19));
            exceeds = Select(fresh, Select(winIsLesser, lesser, 1 - lesser), exceeds);
            fallsShort = Select(fresh, Select(winIsLesser, 1 - lesser, lesser), fallsShort);
            settled |= fresh;
            if (isRough || spacing == 1 || !(wanted & ~settled).Any)
            {
                return settled;
            }
            (wins[0], wins[2], wins[1], wins[3]) = (wins[0] + wins[2], wins[1] + wins[3], 0, 0);
            (losses[0], losses[2], losses[1], losses[3]) = (losses[0] + losses[2], losses[1] + losses[3], 0, 0);
        }
    }

    [System.Runtime.CompilerServices.MethodImpl(Inline)]
    private static void Add(
        int node,
        int gap,
        int spacing,
        ReadOnlySpan<Vec> win,
        ReadOnlySpan<Vec> loss,
        Span<Vec> wins,
        Span<Vec> losses)
    {
        var shift = System.Numerics.BitOperations.Log2((uint)spacing);
        for (var i = 0; i < win.Length; i++, node += gap)
        {
            wins[(node >> shift) & 3] += Weights[Half + node] * win[i];
            losses[(node >> shift) & 3] += Weights[Half + node] * loss[i];
        }
    }

    private static IEnumerable<double> Scores() => Enumerable.Range(-Half, 2 * Half + 1).Select(node => node * Finest);

    private static Vec Total(ReadOnlySpan<Vec> sums) => sums[0] + sums[1] + sums[2] + sums[3];

    private static Vec RelativeError(
        ReadOnlySpan<Vec> wins,
        ReadOnlySpan<Vec> losses,
        in Vec winIsLesser,
        in Vec mayHaveKink)
    {
        Vec a = Select(winIsLesser, wins[0], losses[0]);
        Vec b = Select(winIsLesser, wins[1], losses[1]);
        Vec c = Select(winIsLesser, wins[2], losses[2]);
        Vec d = Select(winIsLesser, wins[3], losses[3]);
        Vec total = a + b + c + d + 1e-100;
        var quarter = 2 * Sqrt((a - c) * (a - c) + (b - d) * (b - d)) / total + 1e-100;

        // Only one phase shows at half the frequency, and it may be near zero by chance.
        var half = Max(Abs(a + c - b - d) / total, quarter * quarter * quarter);
        return Select(mayHaveKink, Max(half, 0.1 * quarter * quarter), half * Min(Max(10 * half / quarter, 0.003), 1));
    }

    /// <summary>
    /// P(Y below X's quantile) at a run of nodes, with its complement. Short loops let the processor overlap the nodes.
    /// </summary>
    private void Evaluate(
        in LifeDistribution x,
        in LifeDistribution y,
        int node,
        int gap,
        Span<Vec> wins,
        Span<Vec> losses)
    {
        var family = x.Family;
        var usesShape = x.Family.Standard.UsesShape;
        var ownAxis = y.Family.Axis;
        for (int i = 0, at = Half + node; i < wins.Length; i++, at += gap)
        {
            var z = usesShape ? family.Standard.Quantile(logCdfs[at], logSurvivals[at], x.Shape) : standards[at];
            wins[i] = family.Inverse(z - x.Offset, x.Shape);
        }
        for (var i = 0; i < wins.Length && ownAxis != family.Axis; i++)
        {
            wins[i] = ownAxis.Forward(family.Axis.Backward(wins[i]));
        }
        for (var i = 0; i < wins.Length; i++)
        {
            wins[i] = y.Standardize(wins[i]);
        }
        for (var i = 0; i < wins.Length; i++)
        {
            wins[i] = y.Family.Standard.Cdf(wins[i], y.Shape, out losses[i]);
        }
        for (var i = 0; i < wins.Length && otherLayout.Components > 1; i++)
        {
            wins[i] = other.Fails(wins[i], losses[i], out var rest);
            losses[i] = rest;
        }
    }
}
