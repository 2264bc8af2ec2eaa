using Lifebound.Domain.Results;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.StressStrength;

namespace Lifebound.Inference.Comparisons;

/// <summary>
/// The distribution of the s-th greatest of k unequal strengths: the stress at which the system gives way. Not for use
/// by two threads.
/// </summary>
internal sealed class SystemStrength
{
    private const double Underflow = 1e-270;

    private readonly LifeDistribution[] components;
    private readonly Trial[] trials;
    private readonly Vec[] scratch;
    private readonly CancellationToken cancellation;

    /// <summary>
    /// The recursion counts whichever is fewer: the components that must hold, or those that must fail.
    /// </summary>
    private readonly bool countsFailures;

    public SystemStrength(KnownSystem system, CancellationToken cancellation = default)
    {
        components = [.. system.Components.Select(FamilyCatalog.DistributionOf)];
        this.cancellation = cancellation;
        var fatal = components.Length - system.Required + 1;
        countsFailures = fatal < system.Required;
        trials = new Trial[components.Length];
        scratch = new Vec[2 * Math.Min(fatal, system.Required)];
        Support = new(
            components.Select(each => each.Family.Support.Lower).Order().ElementAt(fatal - 1),
            components.Select(each => each.Family.Support.Upper).Order().ElementAt(fatal - 1));
    }

    public Support Support { get; }

    public IReadOnlyList<LifeDistribution> Components => components;

    public SystemReliability Under(LifeDistribution stress)
    {
        var axis = stress.Family.Axis;
        var (reliability, failureProbability) = AdaptiveIntegral.Of(stress, (Vec y, out Vec holds) =>
        {
            var x = axis.Backward(y);
            for (var i = 0; i < components.Length; i++)
            {
                // On a shared axis a heavy-tailed stress never has to fit in a double.
                ref readonly var part = ref components[i];
                var z = part.Standardize(part.Family.Axis == axis ? y : part.Family.Axis.Forward(x));
                var fails = part.Family.Standard.Cdf(z, part.Shape, out var survives);
                trials[i] = new(survives, fails, 0);
            }
            var system = Combine<Plain>(withDensity: false);
            holds = system.Yes;
            return system.No;
        });
        return new(reliability, failureProbability);
    }

    /// <param name="isDeep">
    /// Whether values below 1e-270 are worth the slow arithmetic; if not, they may come out as zero.
    /// </param>
    public (Vec LogCdf, Vec LogSurvival, Vec LogDensity) At(in Vec x, bool isDeep = true)
    {
        // In series and in parallel the recursion is a single pass, and cheap in either arithmetic.
        if (scratch.Length > 2)
        {
            SetTrials(x, value => Exp(value));
            var plain = Combine<Plain>(withDensity: true);
            var isOutside = (x <= Support.Lower) | (x >= Support.Upper);
            if (!isDeep
                || (isOutside | ((Min(Min(plain.Yes, plain.No), plain.Rate) > Underflow) & IsFinite(plain.Rate))).All)
            {
                return (Log(plain.No), Log(plain.Yes), Log(plain.Rate));
            }
        }
        SetTrials(x, log => log);
        var (holds, fails, density) = Combine<Logarithmic>(withDensity: true);
        return (fails, holds, density);
    }

    /// <summary>The quantiles at these normal scores.</summary>
    public double[] Quantiles(ReadOnlySpan<double> scores)
    {
        var x = new double[scores.Length];
        for (var i = 0; i < x.Length; i += Lanes)
        {
            var tails = StandardDistribution.Normal.TailsAt(LoadPadded(scores, i), default);
            Quantile(tails.LogCdf - tails.LogSurvival).StorePadded(x, i);
        }
        return x;
    }

    /// <summary>The x with this ln(F/S), by Newton's method inside a shrinking bracket.</summary>
    private Vec Quantile(in Vec logOdds)
    {
        // The system's F is at most the sum of its components', and so is its S.
        Vec margin = Math.Log(2.0 * components.Length);
        Vec low = -Softplus(-logOdds) - margin;
        Vec high = -Softplus(logOdds) - margin;
        Vec lower = double.MaxValue;
        Vec upper = double.MinValue;
        foreach (var part in components)
        {
            lower = Min(lower, part.Quantile(low, Log1MExp(-low)));
            upper = Max(upper, part.Quantile(Log1MExp(-high), high));
        }
        lower = Max(lower, Math.Max(Support.Lower, double.MinValue));
        upper = Min(upper, Math.Min(Support.Upper, double.MaxValue));

        Vec x = Between(lower, upper);
        Vec last = double.PositiveInfinity;
        Vec done = ~IsFinite(logOdds);
        for (var iteration = 0; iteration < 200; iteration++)
        {
            var (logCdf, logSurvival, logDensity) = At(x, isDeep: false);
            Vec miss = logOdds - (logCdf - logSurvival);
            Vec step = miss * Exp(logCdf + logSurvival - logDensity);
            lower = Select(miss > 0, x, lower);
            upper = Select(miss > 0, upper, x);
            Vec newton = Support.Lower >= 0 ? x * Exp(step / x) : x + step;
            Vec middle = Between(lower, upper);
            done |=
                (Abs(miss) < 1e-13 * (1 + Abs(logOdds)))
                | (middle <= lower)
                | (middle >= upper)
                | ((Abs(step) < 4e-16 * Abs(x)) & (Abs(miss) < 1e-3));
            if (done.All)
            {
                break;
            }
            var trusted = (newton > lower) & (newton < upper) & (Abs(miss) < 0.5 * last);
            x = Select(done, x, Select(trusted, newton, middle));
            last = Select(trusted, Abs(miss), double.PositiveInfinity);
        }
        return x;
    }

    /// <summary>Halves the number of doubles in a bracket, so that one of any width closes in 64 steps.</summary>
    private static Vec Between(in Vec lower, in Vec upper)
    {
        static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

        Span<double> middle = stackalloc double[Lanes];
        for (var lane = 0; lane < Lanes; lane++)
        {
            var rank = (long)(((Int128)Rank(lower[lane]) + Rank(upper[lane])) / 2);
            middle[lane] = Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));
        }
        return Load(middle);
    }

    private void SetTrials(in Vec x, Func<Vec, Vec> fromLog)
    {
        for (var i = 0; i < components.Length; i++)
        {
            var tails = components[i].TailsAt(x);
            var logDensity = Select(
                tails.LogCdf < tails.LogSurvival,
                tails.LogCdf + tails.LogReversedHazard,
                tails.LogSurvival + tails.LogHazard);
            logDensity = Select(
                IsFinite(tails.LogCdf + tails.LogSurvival + logDensity),
                logDensity,
                double.NegativeInfinity);
            trials[i] = new(fromLog(tails.LogSurvival), fromLog(tails.LogCdf), fromLog(logDensity));
        }
    }

    /// <summary>Takes the trials, and gives the system, with "yes" for holding.</summary>
    private Trial Combine<T>(bool withDensity)
        where T : struct, IArithmetic
    {
        static Trial Opposite(Trial trial) => new(trial.No, trial.Yes, trial.Rate);

        cancellation.ThrowIfCancellationRequested();
        for (var i = 0; i < trials.Length && countsFailures; i++)
        {
            trials[i] = Opposite(trials[i]);
        }
        var system = PoissonBinomial.AtLeast<T>(scratch.Length / 2, trials, withDensity, scratch);
        return countsFailures ? Opposite(system) : system;
    }
}
