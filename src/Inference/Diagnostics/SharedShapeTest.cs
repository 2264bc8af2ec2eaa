using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Diagnostics;

/// <summary>The likelihood-ratio test that a strength and a stress have one shape.</summary>
internal static class SharedShapeTest
{
    /// <summary>Null where the two sides could not share a shape, or either fit is missing.</summary>
    public static LikelihoodRatioTest? Of(FittedModel model)
    {
        var strength = model.Specification.Models[0];
        var stress = model.Specification.Models[1];
        if (!strength.ShapeIsFree || !stress.ShapeIsFree || !strength.SharesFamilyWith(stress))
        {
            return null;
        }

        double? Peak(bool commonShape)
        {
            var fitted = model;
            if (commonShape != model.Specification.CommonShape || model.Estimator != Estimator.MaximumLikelihood)
            {
                fitted = FittedModel.Of(
                    new(ModelStructure.Of(strength.Source, stress.Source, commonShape), [], new()),
                    model.Data,
                    model.Designs,
                    model is GeneralModel);
                fitted.Cancellation = model.Cancellation;
                fitted.Fit();
            }

            return fitted.Unfitted is null ? fitted.LogLikelihood(0) + fitted.LogLikelihood(1) : null;
        }

        return Peak(commonShape: false) - Peak(commonShape: true) is { } gain && Math.Max(2 * gain, 0) is var statistic
            ? new(statistic, 1, 2 * Gaussian.Cdf(-Math.Sqrt(statistic)))
            : null;
    }
}
