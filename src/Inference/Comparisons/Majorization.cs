using Lifebound.Domain.Results;
using Lifebound.Domain.Systems;

namespace Lifebound.Inference.Comparisons;

/// <summary>
/// One vector majorizes another with the same total if it is the more unequal: its j least values sum to no more, for
/// every j.
/// </summary>
internal static class Majorization
{
    /// <summary>Empty unless both systems have as many components, all of one family.</summary>
    public static Dictionary<string, Ordering> ByParameter(KnownSystem first, KnownSystem second)
    {
        var model = first.Components[0];
        var areAlike =
            first.Components.Count == second.Components.Count
            && first.Components.Concat(second.Components).All(each => each.Family == model.Family);
        return (areAlike ? model.Parameters.Keys : []).ToDictionary(
            name => name,
            name =>
                Of(
                    [.. first.Components.Select(each => each.Parameters[name])],
                    [.. second.Components.Select(each => each.Parameters[name])]));
    }

    public static Ordering Of(double[] first, double[] second)
    {
        var size = Math.Max(first.Concat(second).Max(Math.Abs), double.Epsilon);
        var tolerance = 1e-12 * first.Length;
        var lead = 0.0;
        var isGreater = true;
        var isLess = true;
        foreach (var (a, b) in first.Order().Zip(second.Order()))
        {
            lead += a / size - b / size;
            isGreater = isGreater && lead <= tolerance;
            isLess = isLess && lead >= -tolerance;
        }
        return Math.Abs(lead) > tolerance
            ? Ordering.Neither
            : (isGreater, isLess) switch
            {
                (true, true) => Ordering.Equal,
                (true, false) => Ordering.Greater,
                (false, true) => Ordering.Less,
                _ => Ordering.Neither,
            };
    }
}
