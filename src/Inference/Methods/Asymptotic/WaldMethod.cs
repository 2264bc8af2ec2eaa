using Lifebound.Domain.Requests;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods.Asymptotic;

/// <summary>Observed information and the delta method, on the quantity's own scale or on its log or logit scale.</summary>
internal sealed class WaldMethod(MethodContext context) : IIntervalMethod
{
    public void Reset(RandomStream random)
    {
    }

    public ConfidenceLaw? LawOf(Measure measure, Method method)
    {
        var problem = context.Problem;
        var estimate = measure.At(problem.AtFit()).First;
        var error = new DeltaMethod(problem.Models, problem.Estimates.Fits, problem.SharesShape).StandardError(measure);
        var isStuckAtLimit = error == 0 && measure is ParameterMeasure { Sample: { } sample } && problem.Estimates.Fits[sample].Status == FitStatus.AtLimit;
        return double.IsFinite(estimate + error) && !isStuckAtLimit
            ? new WaldLaw(estimate, error, method == Method.WaldTransformed && error > 0 ? measure.Range : Support.Real)
            : null;
    }

    /// <param name="range">The range that the transform stretches over the whole line.</param>
    private sealed class WaldLaw(double estimate, double error, Support range) : ConfidenceLaw
    {
        private readonly double linkedError = error * (double.IsFinite(range.Lower) ? 1 / (estimate - range.Lower) + 1 / (range.Upper - estimate) : 1);

        public override Limit At(in Tail tail)
        {
            var linked = Link(estimate) + tail.Score * linkedError;
            return new(!range.Contains(estimate) ? estimate
                : double.IsFinite(range.Upper) ? range.Lower + (range.Upper - range.Lower) / (1 + Math.Exp(-linked))
                : double.IsFinite(range.Lower) ? range.Lower + Math.Exp(linked) : linked);
        }

        public override double PValue(double bound) => error == 0 || !range.Contains(bound) || !range.Contains(estimate)
            ? (estimate <= bound ? 1 : 0)
            : Gaussian.Cdf((Link(bound) - Link(estimate)) / linkedError);

        private double Link(double x) =>
            (double.IsFinite(range.Lower) ? Math.Log(x - range.Lower) : x) - (double.IsFinite(range.Upper) ? Math.Log(range.Upper - x) : 0);
    }
}
