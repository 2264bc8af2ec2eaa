using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Asymptotic;

/// <summary>Inverts the signed root of the profile likelihood ratio, taken as standard normal.</summary>
internal sealed class LikelihoodRatioMethod(MethodContext context) : IIntervalMethod
{
    /// <summary>About the passes over the data that the two limits of one quantity take.</summary>
    private const double PassesPerProfile = 100;

    public static readonly MethodRule Rule = new([Method.LikelihoodRatio], each => new LikelihoodRatioMethod(each))
    {
        Obstacle = (_, situation) =>
            situation.NeedsAFunctionOfTheParameters() ?? situation.Traits.WhyNoProfile(situation.Estimand),
        Work = size => PassesPerProfile * size.Rows * size.RowCost * size.Quantities * size.Options.Levels.Count,
        PreferComplement = [Method.LikelihoodRatio],
    };

    public void Reset(RandomStream random) { }

    public ConfidenceLimits LimitsOf(Estimand estimand, Method method) =>
        new ProfileLimits(context.Model.ProfileLimits(estimand), context, estimand);

    private sealed class ProfileLimits(IProfileLimits profile, MethodContext context, Estimand estimand)
        : ConfidenceLimits
    {
        public override Limit At(in Tail tail)
        {
            context.Run.Cancellation.ThrowIfCancellationRequested();
            return new(profile.Extreme(tail.Score));
        }

        public override double PValue(double bound) =>
            profile is Profile held && held.Range.Contains(bound) && held.At(bound) is { } fit
                ? Gaussian.Cdf(fit.Score)
                : base.PValue(bound);

        public override (Limit Lower, Limit Upper) Interval(in Coverage coverage)
        {
            var limits = base.Interval(coverage);
            if (profile.WasOpen)
            {
                context.Warnings?.Add(
                    WarningCodes.OpenLikelihood,
                    $"At level {coverage.Level} the likelihood does not rule out any extreme of the shape, so "
                        + $"the likelihood-ratio limits of {estimand.Quantity.Kind.Name()} rest on its limiting values."
                );
            }

            return limits;
        }
    }
}
