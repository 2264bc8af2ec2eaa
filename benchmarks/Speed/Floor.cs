using Lifebound.Inference.Numerics;

namespace Lifebound.Benchmarks.Speed;

/// <summary>The exponentials, logarithms and random numbers that one unit of work cannot do without.</summary>
internal readonly record struct Floor(double Exps, double Logs, double Randoms)
{
    private static readonly Lazy<Floor> Rates = new(Measure);

    /// <summary>Seconds for one of each, in cache, eight at a time. A random number is a normal score.</summary>
    public static Floor Rate => Rates.Value;

    public double Seconds => Exps * Rate.Exps + Logs * Rate.Logs + Randoms * Rate.Randoms;

    public override string ToString() => $"{Exps:#,0.#} + {Logs:#,0.#} + {Randoms:#,0.#}";

    private static Floor Measure()
    {
        const int Count = 2048,
            Repeats = 200;
        double[] input = [.. Enumerable.Range(1, Count).Select(i => i * 0.01)],
            output = new double[Count],
            strata = new double[Count];
        double Each(Action pass) =>
            Timing.Of(
                () =>
                {
                    for (var i = 0; i < Repeats; i++)
                    {
                        pass();
                    }
                },
                0.05) / (Count * Repeats);
        return new(
            Each(() =>
            {
                for (var i = 0; i < Count / Vec.Lanes; i++)
                {
                    Vec.Over(output)[i] = VecMath.Exp(Vec.Over(input)[i]);
                }
            }),
            Each(() =>
            {
                for (var i = 0; i < Count / Vec.Lanes; i++)
                {
                    Vec.Over(output)[i] = VecMath.Log(Vec.Over(input)[i]);
                }
            }),
            Each(() => SobolScores.Fill(output, strata, 1, 0x9E3779B97F4A7C15)));
    }
}
