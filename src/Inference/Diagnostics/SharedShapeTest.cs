using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Lives;

namespace Lifebound.Inference.Diagnostics;

/// <summary>The likelihood-ratio test that a strength and a stress have one shape.</summary>
internal static class SharedShapeTest
{
    /// <summary>Null where the two sides could not share a shape, or either fit is missing.</summary>
    public static LikelihoodRatioTest? Of(LifeModel model)
    {
        var strength = model.Structure.Models[0];
        var stress = model.Structure.Models[1];
        if (!strength.ShapeIsFree || !stress.ShapeIsFree || !strength.SharesFamilyWith(stress))
        {
            return null;
        }

        double? Peak(bool commonShape)
        {
            var fitted = model;
            if (commonShape != model.Structure.CommonShape || model.Estimator != Estimator.MaximumLikelihood)
            {
                fitted = model.With(model.Data, LifeStructure.Of(strength.Source, stress.Source, commonShape));
                fitted.Fit();
            }

            return fitted.Unfitted is null ? fitted.LogLikelihood(0) + fitted.LogLikelihood(1) : null;
        }

        return Peak(commonShape: false) - Peak(commonShape: true) is { } gain && Math.Max(2 * gain, 0) is var statistic
            ? new(statistic, 1, 2 * Gaussian.Cdf(-Math.Sqrt(statistic)))
            : null;
    }
}
