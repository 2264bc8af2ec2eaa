namespace Lifebound.Benchmarks.Audit;

/// <summary>The random choices that make up a design.</summary>
internal sealed class Dice(int seed)
{
    private readonly Random random = new(seed);

    public double Uniform(double least, double most) => least + ((most - least) * random.NextDouble());

    public double LogUniform(double least, double most) => Math.Exp(Uniform(Math.Log(least), Math.Log(most)));

    /// <summary>A whole number, with small ones as likely as their logarithms make them.</summary>
    public int Size(double least, double most) => (int)LogUniform(least, most + 1);

    public bool Chance(double probability) => random.NextDouble() < probability;

    public T OneOf<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
