using Lifebound.Inference.Laws;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Fitting;

/// <summary>
/// A fit nudged both ways along each column of its covariance's Cholesky factor. There are at most four columns, so one
/// evaluation of a measure gives its whole gradient in units of standard errors.
/// </summary>
internal readonly struct DeltaMethod
{
    private const double Nudge = 1e-3;

    private readonly Draw stencil;
    private readonly Vec scale;

    public DeltaMethod(IReadOnlyList<BoundModel> models, ReadOnlySpan<Fit> fits, bool commonShape)
    {
        var signs = Load([1, -1, 1, -1, 1, -1, 1, -1]);
        Vec steps = Nudge;
        for (var i = 0; i < fits.Length; i++)
        {
            ref readonly var fit = ref fits[i];
            Vec ofShape = Column(commonShape ? 0 : i), ofLevel = Column(2 + i);
            var step = Nudge / Math.Max(1, fit.ShapeSd);
            var move = Select(ofShape, signs * step * fit.ShapeSd, 0);
            var level = fit.Level + move * fit.LevelPerShape + Select(ofLevel, signs * Nudge * fit.LevelSd, 0);
            stencil.Set(i, models[i].MemberAt(Shape.FromLog(fit.LogShape + move), level, fit.Anchor), fit.LeastLogShape);
            steps = Select(ofShape, step, steps);
        }
        scale = 0.5 / steps;
    }

    /// <summary>The measure's change for one standard error along each column, in the even lanes; zero in the odd ones.</summary>
    public Vec Gradient(Measure measure)
    {
        var values = measure.At(stencil);
        return scale * Load([values[0] - values[1], 0, values[2] - values[3], 0, values[4] - values[5], 0, values[6] - values[7], 0]);
    }

    public double StandardError(Measure measure)
    {
        // Scaled first, since squares leave the range of a double in extreme units.
        var gradient = Gradient(measure);
        var size = Abs(gradient).Sum();
        return size > 0 ? size * Math.Sqrt((gradient / size * (gradient / size)).Sum()) : size;
    }

    private static Vec Column(int column) => Abs(Indices - (2 * column + 0.5)) < 1;
}
