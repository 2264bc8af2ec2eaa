namespace Lifebound.Inference.Methods.Chains;

/// <summary>
/// Eight Metropolis-Hastings chains, one to a lane. Most proposals are independent draws from a t distribution fitted
/// to a warm-up, so that for a log-concave posterior successive draws are nearly independent.
/// </summary>
internal sealed class PosteriorChain
{
    private const int Freedom = 4;
    private const int WarmUpSteps = 48;

    private readonly Func<ReadOnlySpan<Vec>, Vec> logPosterior;
    private readonly RunOptions run;
    private readonly Coordinate[] coordinates;
    private readonly bool isRegular;
    private readonly int size;
    private readonly Vec[] point;
    private readonly Vec[] trial;
    private readonly Vec[] standard;
    private readonly Vec[] trialStandard;
    private readonly double[] centre;
    private readonly double[][] directions;
    private RandomStream random;
    private Vec value;

    public PosteriorChain(Peak peak, Func<ReadOnlySpan<Vec>, Vec> logPosterior, RandomStream random, RunOptions run)
    {
        this.logPosterior = logPosterior;
        this.random = random;
        this.run = run;
        coordinates = peak.Likelihood.Coordinates;
        size = coordinates.Length;
        point = [.. peak.Point];
        peak.Likelihood.LeavePlateaus(point);
        trial = new Vec[size];
        standard = new Vec[size];
        trialStandard = new Vec[size];
        centre = Array.ConvertAll(point, each => each.First);
        isRegular = peak.Likelihood.Landscape.IsLinear && !peak.RunsOff;
        directions = Array.ConvertAll(peak.Directions, direction =>
            Peak.IsEndless(direction) || !isRegular
                ? Array.ConvertAll(direction, move => move / Math.Max(1, direction.Max(Math.Abs) / 3))
                : direction);
        value = logPosterior(point);
    }

    /// <summary>So many steps' points, each a run of one vector for each coordinate.</summary>
    public Vec[] Draw(int steps)
    {
        for (var round = 0; round < (isRegular ? 1 : 4); round++)
        {
            Adapt(Run(WarmUpSteps + (8 * size), isWarmUp: true));
        }

        return Run(steps, isWarmUp: false);
    }

    private Vec[] Run(int steps, bool isWarmUp)
    {
        var points = new Vec[steps * size];
        for (var step = 0; step < steps; step++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            if (step % 256 == 0)
            {
                run.Progress?.Invoke(0);
            }

            Step(isIndependent: true);
            Step(isIndependent: isRegular && !isWarmUp);
            point.CopyTo(points, step * size);
        }

        return points;
    }

    /// <summary>A point is the centre plus its standard coordinates along the directions.</summary>
    private void Step(bool isIndependent)
    {
        // Two unit exponential values add up to half a chi-square on four degrees of freedom.
        var scale = isIndependent
            ? Sqrt(Freedom / (2 * (random.NextExponentials() + random.NextExponentials())))
            : 1.6 / Math.Sqrt(size) * Exp(random.NextUniforms() * 2 - 1.5);
        for (var j = 0; j < size; j++)
        {
            trialStandard[j] = Fma(scale, random.NextNormals(), isIndependent ? 0 : standard[j]);
        }

        var isInside = Everywhere;
        for (var i = 0; i < size; i++)
        {
            Vec moved = centre[i];
            for (var j = 0; j < size; j++)
            {
                moved = Fma(directions[j][i], trialStandard[j], moved);
            }

            var isWithin = (moved > coordinates[i].Lower) & (moved < coordinates[i].Upper);
            trial[i] = Select(isWithin, moved, point[i]);
            isInside &= isWithin;
        }

        var trialValue = logPosterior(trial);
        var odds = trialValue - value + (isIndependent ? LogProposal(standard) - LogProposal(trialStandard) : 0);
        var accepted = isInside & IsFinite(trialValue) & ~(odds < -random.NextExponentials());
        value = Select(accepted, trialValue, value);
        for (var i = 0; i < size; i++)
        {
            point[i] = Select(accepted, trial[i], point[i]);
            standard[i] = Select(accepted, trialStandard[i], standard[i]);
        }
    }

    private Vec LogProposal(Vec[] at) => -0.5 * (Freedom + size) * Log(1 + (Cholesky.Dot(at, at) / Freedom));

    /// <summary>Centres the proposal on the later part of a warm-up, with its covariance.</summary>
    private void Adapt(Vec[] points)
    {
        var kept = points.AsSpan(points.Length / size / 4 * size);
        var count = kept.Length / size * Lanes;
        for (var i = 0; i < size; i++)
        {
            Vec sum = 0;
            for (var at = i; at < kept.Length; at += size)
            {
                sum += kept[at];
            }

            centre[i] = sum.Sum() / count;
        }

        // A little of the last covariance keeps the new one whole, should the chains have barely moved.
        var covariance = new Vec[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Vec sum = 0;
                for (var at = 0; at < kept.Length; at += size)
                {
                    sum = Fma(kept[at + i] - centre[i], kept[at + j] - centre[j], sum);
                }

                covariance[(i * size) + j] =
                    (sum.Sum() / count) + (0.02 * directions.Sum(direction => direction[i] * direction[j]));
            }
        }

        Cholesky.Factor(covariance, size);
        for (var j = 0; j < size; j++)
        {
            var scale = Math.Sqrt(covariance[(j * size) + j].First);
            double Entry(int i) => i < j ? 0 : i == j ? 1 : covariance[(i * size) + j].First;
            directions[j] = [.. Enumerable.Range(0, size).Select(i => Entry(i) * scale)];
        }

        for (var i = 0; i < size; i++)
        {
            var rest = point[i] - centre[i];
            for (var j = 0; j < i; j++)
            {
                rest -= directions[j][i] * standard[j];
            }

            standard[i] = rest / directions[i][i];
        }
    }
}
