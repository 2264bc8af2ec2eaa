using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Chains;

/// <summary>Limits from draws of a posterior in any number of parameters, where no table can serve.</summary>
internal sealed class ChainMethod(MethodContext context, Method prior) : IIntervalMethod, IMayNotExist
{
    /// <summary><c>jeffreys</c>: the posterior under a prior that the model makes from the test's design.</summary>
    public static readonly MethodRule JeffreysRule = new(
        [Method.Jeffreys], each => new ChainMethod(each, Method.Jeffreys))
    {
        Obstacle = (method, situation) => situation.Traits.WhyNoPosterior(method),
        Work = size =>
            (size.Options.Draws * Math.Min(MostWork, 20 + (size.ReplayedRows * size.RowCost * 0.5)))
                + size.OfDraws,
    };

    /// <summary>
    /// A large sample gets fewer draws than were asked for, so as to stay within about this much work for each.
    /// </summary>
    private const double MostWork = 150;

    private const int LeastDraws = 4096;

    private RandomStream stream;
    private IPosterior? posterior;
    private Vec[]? points;
    private double[] values = [];

    public bool Exists => (posterior ??= context.Model.Posterior(prior)).IsProper;

    public void Reset(RandomStream random)
    {
        stream = random;
        posterior = null;
        points = null;
    }

    public ConfidenceLimits? LimitsOf(Estimand estimand, Method method)
    {
        if (!Exists)
        {
            return null;
        }

        var peak = context.Model.Peak;
        var size = peak.Likelihood.Size;
        points ??= new PosteriorChain(peak, posterior!.LogDensity, stream.Fork(0), context.Run)
            .Draw(Affordable(context.Options.Draws, posterior.Work) / Lanes);
        var count = Affordable(points.Length / size * Lanes, estimand.Cost / 5);
        values = values.Length < count ? new double[count] : values;
        var draw = new Draw(peak.Likelihood.DrawSize);
        var over = context.Model.OverPeak(estimand);
        var future = stream.Fork(1);
        for (var i = 0; i < count / Lanes; i++)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            peak.Likelihood.Realize(points.AsSpan(i * size, size), draw.Values);
            draw.Future = estimand is Prediction ? future.NextNormals() : 0;
            over.At(draw).Store(values.AsSpan(i * Lanes));
        }

        var drawn = new DrawnValues(values.AsMemory(0, count), Padded(count / 32), context.WantsDetail);
        return drawn.Lost > count / 100
            ? null
            : new DrawnLimits(drawn, estimand)
            {
                IsHeavy = estimand is { IsTime: true, IsBounded: false, Range.Lower: >= 0 },
                IsExact = method == Method.Fiducial && context.Model.Traits.IsConditional(estimand),
            };
    }

    private int Affordable(int draws, double workEach) =>
        Padded((int)Math.Min(draws, Math.Max(LeastDraws, MostWork * context.Options.Draws / workEach)));
}
