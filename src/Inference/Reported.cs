namespace Lifebound.Inference;

internal static class Reported
{
    /// <summary>Results hold no infinity and no NaN. Adding zero also turns −0 into 0.</summary>
    public static double? OrNull(this double value) => double.IsFinite(value) ? value + 0.0 : null;
}
