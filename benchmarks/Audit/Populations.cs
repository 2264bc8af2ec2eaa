using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Families;

namespace Lifebound.Benchmarks.Audit;

/// <summary>True models, with parameters drawn from each family's useful range.</summary>
internal static class Populations
{
    public static IReadOnlyList<string> Families { get; } = [.. FamilyCatalog.All.Select(family => family.Name)];

    public static Distribution Draw(string family, Dice dice)
    {
        var scale = dice.LogUniform(0.01, 1e6);
        (string, double)[] parameters = family switch
        {
            "weibull" => [("shape", dice.LogUniform(0.5, 8)), ("scale", scale)],
            "exponential" => [("rate", 1 / scale)],
            "lognormal" => [("mu", Math.Log(scale)), ("sigma", dice.LogUniform(0.1, 2.5))],
            "log-logistic" => [("mu", Math.Log(scale)), ("sigma", dice.LogUniform(0.1, 0.9))],
            "normal" or "smallest-extreme-value" => [("mu", scale), ("sigma", scale * dice.LogUniform(0.01, 0.3))],
            "gamma" => [("shape", dice.LogUniform(0.4, 20)), ("scale", scale)],
            "gompertz" => [("eta", 1 / scale), ("alpha", dice.LogUniform(0.005, 5) / scale)],
            "chen" => [("beta", dice.LogUniform(0.3, 1.5)), ("theta", dice.LogUniform(0.005, 1))],
            "generalized-inverted-exponential" => [("lambda", scale), ("beta", dice.LogUniform(1.2, 10))],
            "inverse-weibull" => [("shape", dice.LogUniform(1.2, 6)), ("scale", scale)],
            "generalized-exponential" => [("lambda", 1 / scale), ("alpha", dice.LogUniform(0.5, 10))],
            "generalized-logistic" => [("sigma", scale), ("alpha", dice.LogUniform(0.4, 6))],
            "unit-gompertz" => [("beta", dice.LogUniform(0.5, 4)), ("alpha", dice.LogUniform(0.02, 3))],
            "unit-gamma-gompertz" =>
            [
                ("mu", dice.LogUniform(1.5, 6)),
                ("alpha", dice.LogUniform(0.5, 4)),
                ("beta", dice.LogUniform(0.5, 4)),
            ],
            _ => throw new ArgumentException($"The audit has no range of parameters for {family}.", nameof(family)),
        };
        return new(family, parameters.ToDictionary());
    }

    /// <summary>The name of the parameter that sets a family's spread; null for the exponential.</summary>
    public static string? ShapeOf(string family) => FamilyCatalog.Find(family)!.ShapeParameter?.Name;

    /// <summary>The parameters that a fit must be given.</summary>
    public static string[] ConstantsOf(Distribution truth) => truth.Family == "unit-gamma-gompertz" ? ["mu"] : [];

    public static Model ModelOf(Distribution truth, IEnumerable<string> known) =>
        new(truth.Family)
        {
            Fixed = known.Union(ConstantsOf(truth)).ToDictionary(name => name, name => truth.Parameters[name]),
            Terms = truth.Terms,
            CommonShape = truth.CommonShape,
            Modes = truth.Modes,
            Extension = truth.Extension,
        };

    /// <summary>The true quantile function of a model with no terms, by which a test is laid out.</summary>
    public static Func<double, double> QuantilesOf(Distribution truth)
    {
        var population = new Population(truth, new(new CompletePlan(1))) { Known = [.. truth.Parameters.Keys] };
        var (structure, draw, _) = Binding.Read(population, "");
        var lives = structure.PopulationsOf(0)(0);
        return probability => lives.QuantileAt(probability)(draw).First;
    }

    public static string Describe(Distribution truth, string[] known)
    {
        var values = truth.Parameters.Select(each =>
            $"{each.Key} {each.Value:G3}{(known.Contains(each.Key) ? " known" : "")}");
        return $"{truth.Extension} {truth.Family} ({string.Join(", ", values)})".Trim();
    }
}
