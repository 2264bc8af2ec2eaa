using System.Text.Json;
using Lifebound.Domain.Models;

namespace Lifebound.Inference.Tests.Oracles;

/// <summary>Values from other systems. The script that wrote each file lies beside it.</summary>
internal static class Oracle
{
    public static T[] Read<T>(string name)
    {
        using var stream = typeof(Oracle).Assembly.GetManifestResourceStream($"Oracles/{name}")!;
        return JsonSerializer.Deserialize<T[]>(stream, JsonSerializerOptions.Web)!;
    }

    public static void Near(double expected, double actual, double relative, double absolute = 0, string what = "") =>
        Assert.True(
            expected == actual
                || (double.IsFinite(expected) && Math.Abs(actual - expected) <= absolute + relative * Math.Abs(expected)
                ),
            $"{what}: expected {expected:R}, found {actual:R}");

    /// <summary>Kolmogorov's test at a level of one in 100,000.</summary>
    public static void Uniform(IEnumerable<double> values, string what = "")
    {
        var sorted = values.Order().ToArray();
        var distance = sorted
            .Select((u, i) => Math.Max((i + 1.0) / sorted.Length - u, u - (double)i / sorted.Length))
            .Max();
        Assert.True(
            distance * Math.Sqrt(sorted.Length) < 2.47,
            $"{what}: {sorted.Length} values are {distance:F4} from uniform");
    }

    public static Distribution Distribution(string family, params (string Name, double Value)[] parameters) =>
        new(family, parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value));
}

/// <summary>Each point is x, ln F, ln S and ln f. The mean is absent where it is infinite.</summary>
internal sealed record PreciseMember(Distribution Model, double? Mean, double[][] Points)
{
    public static IReadOnlyList<PreciseMember> All { get; } = Oracle.Read<PreciseMember>("families");

    /// <summary>The first member listed for each family is an everyday one.</summary>
    public static Distribution Typical(string family) => All.First(member => member.Model.Family == family).Model;
}
