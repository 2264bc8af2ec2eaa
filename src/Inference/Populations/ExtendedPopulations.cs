using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Populations;

/// <summary>Lives that start at a threshold, which is a draw's value at a slot.</summary>
internal sealed class ShiftedPopulation(LifePopulation inner, int slot) : LifePopulation(inner.Support)
{
    public override Tails TailsAt(Draw draw, in Vec time) => inner.TailsAt(draw, time - draw[slot]);

    public override Vec Quantile(Draw draw, in Vec logCdf, in Vec logSurvival) =>
        draw[slot] + inner.Quantile(draw, logCdf, logSurvival);

    public override Vec Mean(Draw draw) => draw[slot] + inner.Mean(draw);

    public override Vec LogSurvival(Draw draw, in Vec time) => inner.LogSurvival(draw, time - draw[slot]);

    public override Vec LogDensity(Draw draw, in Vec time) => inner.LogDensity(draw, time - draw[slot]);

    /// <summary>F is flat below the threshold, so the quantile is compared instead.</summary>
    public override DrawFunction ExcessAt(double time, double logCdf, double logSurvival) =>
        draw => Log(time / Quantile(draw, logCdf, logSurvival));
}

/// <summary>Units of which only a fraction, a draw's value at a slot, can ever fail.</summary>
internal sealed class LimitedPopulation(LifePopulation inner, int slot) : LifePopulation(inner.Support)
{
    public override Tails TailsAt(Draw draw, in Vec time)
    {
        var fraction = draw[slot];
        var logFraction = Log(fraction);
        var tails = inner.TailsAt(draw, time);
        var logCdf = logFraction + tails.LogCdf;
        var logSurvival = Select(
            logCdf < -1,
            Log1MExp(-logCdf),
            LogSum(Log1P(-fraction), logFraction + tails.LogSurvival));
        return Tails.Of(logCdf, logSurvival, logFraction + tails.LogDensity);
    }

    public override Vec Quantile(Draw draw, in Vec logCdf, in Vec logSurvival)
    {
        var within = logCdf - Log(draw[slot]);
        var time = inner.Quantile(draw, Min(within, -1e-300), Log1MExp(Max(-within, 1e-300)));
        return Select(within < 0, time, double.PositiveInfinity);
    }

    public override Vec Mean(Draw draw) => Select(draw[slot] < 1, double.PositiveInfinity, inner.Mean(draw));

    public override Vec LogDensity(Draw draw, in Vec time) => Log(draw[slot]) + inner.LogDensity(draw, time);
}

/// <summary>Two populations, with a draw's value at a slot as the fraction in the first.</summary>
internal sealed class MixedPopulation(LifePopulation first, LifePopulation second, int slot)
    : LifePopulation(first.Support)
{
    public override Tails TailsAt(Draw draw, in Vec time)
    {
        var a = first.TailsAt(draw, time);
        var b = second.TailsAt(draw, time);
        var logCdf = Mix(draw, a.LogCdf, b.LogCdf);
        var logSurvival = Select(logCdf < -1, Log1MExp(-logCdf), Mix(draw, a.LogSurvival, b.LogSurvival));
        return Tails.Of(logCdf, logSurvival, Mix(draw, a.LogDensity, b.LogDensity));
    }

    public override Vec Quantile(Draw draw, in Vec logCdf, in Vec logSurvival)
    {
        var a = first.Quantile(draw, logCdf, logSurvival);
        var b = second.Quantile(draw, logCdf, logSurvival);
        return Invert(draw, logCdf, logSurvival, Min(a, b), Min(Max(a, b), 1e300));
    }

    public override Vec Mean(Draw draw) =>
        (draw[slot] * first.Mean(draw)) + ((1 - draw[slot]) * second.Mean(draw));

    public override Vec LogDensity(Draw draw, in Vec time) =>
        Mix(draw, first.LogDensity(draw, time), second.LogDensity(draw, time));

    public override Vec LogSurvival(Draw draw, in Vec time) => LogSurvival(draw, time, out _);

    public override Vec LogSurvival(Draw draw, in Vec time, out Vec hazard)
    {
        var a = first.LogSurvival(draw, time, out var ofFirst);
        var b = second.LogSurvival(draw, time, out var ofSecond);
        var fraction = draw[slot];
        var firstLeft = fraction * Decay(-a, out var firstFailed);
        var secondLeft = (1 - fraction) * Decay(-b, out var secondFailed);
        var failed = (fraction * firstFailed) + ((1 - fraction) * secondFailed);
        var left = firstLeft + secondLeft;
        if ((left < 1e-200).Any)
        {
            return base.LogSurvival(draw, time, out hazard);
        }

        hazard = (((firstLeft > 0) & (firstLeft * ofFirst)) + ((secondLeft > 0) & (secondLeft * ofSecond))) / left;
        return Select(failed < 0.5, Log1P(-failed), Log(left));
    }

    private Vec Mix(Draw draw, in Vec logFirst, in Vec logSecond)
    {
        var top = Max(logFirst, logSecond);
        var sum = (draw[slot] * Exp(logFirst - top)) + ((1 - draw[slot]) * Exp(logSecond - top));
        return Select(IsFinite(top), top + Log(sum), top);
    }
}
