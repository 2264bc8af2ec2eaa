using Lifebound.Domain.Models;
using Lifebound.Inference.Distributions;

namespace Lifebound.Inference.Families;

/// <summary>The families by name. Binding expects a model that has passed its checks.</summary>
internal static class FamilyCatalog
{
    public static IReadOnlyList<Family> All { get; } =
    [
        new Weibull(),
        new Exponential(),
        new Lognormal(),
        new Normal(),
        new LogLogistic(),
        new SmallestExtremeValue(),
        new Gamma(),
        new Gompertz(),
        new Chen(),
        new GeneralizedInvertedExponential(),
        new InverseWeibull(),
        new GeneralizedExponential(),
        new GeneralizedLogistic(),
        new UnitGompertz(),
        new UnitGammaGompertz(),
    ];

    public static Family? Find(string name) => All.FirstOrDefault(family => family.Name == name);

    public static Family Bind(Model model) => Bind(model.Family, model.Fixed, model.Baseline);

    public static Family Bind(Distribution distribution) =>
        Bind(distribution.Family, distribution.Parameters, distribution.Baseline);

    public static LifeDistribution DistributionOf(Distribution distribution)
    {
        var family = Bind(distribution);
        var shape = Shape.FromLog(
            family.ShapeParameter is { } parameter ? Math.Log(distribution.Parameters[parameter.Name]) : 0);
        return new(family, shape, family.OffsetFor(shape, distribution.Parameters[family.RateParameter.Name]));
    }

    private static Family Bind(string name, IReadOnlyDictionary<string, double> values, Distribution? baseline) =>
        (Find(name) ?? throw new ArgumentException($"There is no family '{name}'.", nameof(name))).Bind(
            values,
            baseline is null ? null : DistributionOf(baseline));
}
