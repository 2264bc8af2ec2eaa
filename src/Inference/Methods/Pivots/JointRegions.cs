using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Lives;

namespace Lifebound.Inference.Methods.Pivots;

/// <summary>
/// The pivot and 2θS_d are independent, so an interval for λ and one for θ at each λ in it, both at the square root
/// of the level, make a region of that level.
/// </summary>
internal static class JointRegions
{
    private const int Slices = 49;

    /// <summary>The pivots that were asked for, or <c>pivotal</c> when neither was.</summary>
    public static IEnumerable<Method> MethodsOf(IntervalOptions options) =>
        options.Methods.Where(method => method is Method.Pivotal or Method.FPivot)
            .Distinct()
            .DefaultIfEmpty(Method.Pivotal);

    public static JointRegion Of(IShapeProfile fitted, int sample, PivotSampler pivot, Method method, double level)
    {
        var family = fitted.Models[sample].Family;
        var range = pivot.Group.Range;
        var side = sample - pivot.Group.First;
        var rate = pivot.InterceptSampler(side)
            ?? throw new InvalidOperationException("A joint region needs a free rate.");
        var score = -Gaussian.Quantile((1 - Math.Sqrt(level)) / 2);
        double from = pivot.Root(-score);
        double to = pivot.Root(score);
        var logGammas = QuantileTable.LogOfGamma(rate.Count).At(Select(Indices < 1, -score, score));

        Span<Vec> columns = stackalloc Vec[pivot.Columns];
        var boundary = new List<RegionSlice>();
        for (var i = 0; i < Slices; i++)
        {
            var share = i / (Slices - 1.0);
            var t = i == 0 ? from : Math.Log((1 - share) * Math.Exp(from) + share * Math.Exp(to));
            pivot.Evaluate(t, columns);
            var offsets = fitted.Models[sample]
                .DistributionAt(
                    Shape.FromLog(t),
                    family.Standard.ExposureSign * (logGammas - columns[1 + side]),
                    rate.Anchor)
                .Offset;
            var atLimit = t <= range.Lower && pivot.Group.HasLimit;
            var values = family.RateValue(Shape.FromLog(atLimit ? double.NegativeInfinity : t), offsets);
            boundary.Add(
                new(
                    t <= range.Lower ? 0 : Math.Exp(t),
                    Math.Min(values[0], values[1]).OrNull(),
                    Math.Max(values[0], values[1]).OrNull()));
        }

        var prefix = fitted.Structure.PrefixOf(sample);
        var isExact = !pivot.IsIrregular
            && fitted.Samples.Skip(pivot.Group.First).Take(pivot.Group.Samples.Length)
                .All(each => each.IsFailureCensored);
        return new(
            method,
            level,
            prefix + family.ShapeParameter?.Name,
            prefix + family.RateParameter.Name,
            range.ShapeAt(from).OrNull(),
            range.ShapeAt(to).OrNull(),
            boundary,
            isExact);
    }
}
