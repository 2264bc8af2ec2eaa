using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Lives;

/// <summary>The log-likelihood of one of a row's units.</summary>
internal delegate Dual RowTerm(Outcome outcome, in LaneRow row);

/// <summary>
/// The terms of a model that does not fall into components, in dual numbers: an extension, or modes whose failures are
/// known only to intervals. Where there are terms, each row must be of one cell in all its lanes.
/// </summary>
internal sealed class WholeTerms(LifeLikelihood likelihood) : ILikelihoodTerms
{
    private static readonly MathNet.Numerics.Integration.GaussLegendreRule Rule = new(0, 1, 6);

    private readonly DualSum sum = new([.. Enumerable.Range(0, likelihood.Size)]);
    private readonly DualLife[] lives = new DualLife[likelihood.Frames.Length];
    private LaneSample sample = new();

    public double Cost
    {
        get
        {
            var each = likelihood.Frames.Sum(frame => 20 + (3 * frame.Component.Family.Cost));
            var evaluations = likelihood.Structure.Extension is null ? 3 * Rule.Order : 2;
            return (sample.RowCount + (evaluations * sample.Intervals.Count)) * each * (0.5 + (likelihood.Size / 8.0));
        }
    }

    public void Load(LaneSample sample) => this.sample = sample;

    public Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        sum.Begin(withDerivatives: !gradient.IsEmpty);
        var start = sum.Mark;
        (int Cell, RowTerm? Term, int Mark) last = default;
        foreach (var (rows, outcome, sign) in sample.Kinds)
        {
            foreach (ref readonly var row in rows.AsSpan())
            {
                if (last.Term is null || last.Cell != row.Cell.First)
                {
                    sum.Mark = start;
                    last = ((int)row.Cell.First, TermAt(point, (int)row.Cell.First), sum.Mark);
                }

                sum.Add(sign * row.Count, last.Term(outcome, row));
                sum.Mark = last.Mark;
            }
        }

        return sum.End(gradient, information);
    }

    private RowTerm TermAt(ReadOnlySpan<Vec> point, int cell)
    {
        var extension = likelihood.Structure.Extension;
        var extra = extension is null ? 0 : likelihood.ExtraAt(sum, point);
        var threshold = extension is { Shifts: true } ? extra : (Dual?)null;
        for (var i = 0; i < lives.Length; i++)
        {
            lives[i] = likelihood.Frames[i].LifeAt(sum, point, threshold, cell);
        }

        return extension?.TermOf(lives, extra) ?? OfModes;
    }

    /// <summary>A unit fails by its own mode, having survived the others.</summary>
    private Dual OfModes(Outcome outcome, in LaneRow row)
    {
        if (outcome == Outcome.Survived)
        {
            return SurvivalOfOthers(-1, row.From);
        }

        Dual term = 0;
        for (var mode = 0; mode < lives.Length; mode++)
        {
            var isOwn = AreEqual(row.Mode, mode) & (row.Count > 0);
            if (isOwn.Any)
            {
                var own = outcome == Outcome.Failed
                    ? lives[mode].Term(outcome, row.From, row.To) + SurvivalOfOthers(mode, row.From)
                    : Within(mode, row);
                term += own.Where(isOwn, 0);
            }
        }

        return term;
    }

    /// <summary>
    /// The chance that the mode strikes within the interval, times the mean survival of the others until it does.
    /// </summary>
    private Dual Within(int mode, in LaneRow row)
    {
        var before = lives[mode].Term(Outcome.Survived, row.From, row.From);
        var logChance = lives[mode].Term(Outcome.FailedWithin, row.From, row.To);
        var share = Exp(logChance - before);
        Dual survival = 0;
        for (var node = 0; node < Rule.Order; node++)
        {
            // Nodes are crowded towards both ends, where the time is not smooth in the probability.
            var s = Rule.Abscissas[node];
            var time = lives[mode].AtLogSurvival(before + Log1P(share * -(s * s * (3 - (2 * s)))));
            survival += Rule.Weights[node] * 6 * s * (1 - s) * Exp(SurvivalOfOthers(mode, time));
        }

        return logChance + Log(survival);
    }

    private Dual SurvivalOfOthers(int mode, in Dual time)
    {
        Dual logSurvival = 0;
        for (var other = 0; other < lives.Length; other++)
        {
            logSurvival += other == mode ? 0 : lives[other].Term(Outcome.Survived, time, time);
        }

        return logSurvival;
    }
}
