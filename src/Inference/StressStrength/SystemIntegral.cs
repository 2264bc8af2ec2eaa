using Lifebound.Domain.Systems;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.StressStrength;

/// <summary>P(at least s of k like strengths exceed the stress), and its complement, for eight draws at once.</summary>
/// <param name="sharesTransform">Whether both sides have the same family and the same shape in every draw.</param>
internal sealed class SystemIntegral(
    Family strengthFamily,
    Family stressFamily,
    SystemLayout layout,
    bool sharesTransform)
{
    /// <summary>The rules stop at an absolute error of about a tenth of this.</summary>
    public const double LeastSound = 1e-18;

    private readonly SystemDistribution system = new(layout);
    private readonly ScoreRule overStrength = new(strengthFamily, layout, new SystemLayout());
    private readonly ScoreRule overStress = new(stressFamily, new SystemLayout(), layout);
    private readonly bool kinkInStrength = MayEndInside(stressFamily, strengthFamily);
    private readonly bool kinkInStress = MayEndInside(strengthFamily, stressFamily);

    public bool HasClosedForm => HasProportionalRates || IsOfTwoNormals;

    /// <summary>About the work of <see cref="Roughly"/>, or of the closed form.</summary>
    public double RoughCost => HasClosedForm ? 15 : 30 * (strengthFamily.Cost + stressFamily.Cost);

    private bool HasProportionalRates => sharesTransform && strengthFamily.IsCommonForm;

    private bool IsOfTwoNormals =>
        layout.Components == 1
        && strengthFamily == stressFamily
        && strengthFamily.Standard == StandardDistribution.Normal;

    /// <summary>
    /// By the coarsest rule alone, over the variable that is named, so that it is smooth and always quick.
    /// </summary>
    public Vec Roughly(in LifeDistribution strength, in LifeDistribution stress, bool isOverStress, out Vec failure)
    {
        Vec reliability = double.NaN;
        failure = double.NaN;
        var wanted = IsFinite(strength.Offset + stress.Offset);
        if (isOverStress)
        {
            overStress.Integrate(stress, strength, wanted, default, ref failure, ref reliability, isRough: true);
        }
        else
        {
            overStrength.Integrate(strength, stress, wanted, default, ref reliability, ref failure, isRough: true);
        }

        return reliability;
    }

    public Vec Reliability(in LifeDistribution strength, in LifeDistribution stress, out Vec failure)
    {
        if (HasProportionalRates)
        {
            return OfProportionalRates(stress.Offset - strength.Offset, out failure);
        }
        if (IsOfTwoNormals)
        {
            Vec a = strength.Shape.Value;
            Vec b = stress.Shape.Value;
            Vec larger = Max(a, b);
            a = a / larger;
            b = b / larger;
            return StandardDistribution.Normal.Cdf(
                (stress.Offset * b - strength.Offset * a) / Sqrt(a * a + b * b),
                default,
                out failure);
        }

        // Integrate over the narrower variable. A kink costs more than a few times the width does, and so does using
        // both rules.
        var spread =
            overStrength.RelativeSpread(strength, stress)
            * (kinkInStrength == kinkInStress ? 1
                : kinkInStrength ? 4
                : 0.3);
        var preferStress =
            spread
            > (
                !(spread > 2.5).Any && Log(Clamp(spread, 0.1, 10)).Sum() < 1 ? 2.5
                : (spread > 0.4).All ? 0.4
                : 1.2);
        var bends = strength.Family.HasCorner(strength) | stress.Family.HasCorner(stress);
        Vec kinksOverStrength = kinkInStrength ? ~default(Vec) : bends;
        Vec kinksOverStress = kinkInStress ? ~default(Vec) : bends;
        Vec reliability = double.NaN;
        Vec open = IsFinite(strength.Offset + stress.Offset);
        failure = double.NaN;
        for (var round = 0; round < 2; round++, preferStress = ~preferStress)
        {
            if ((open & ~preferStress).Any)
            {
                open &= ~overStrength.Integrate(
                    strength,
                    stress,
                    open & ~preferStress,
                    kinksOverStrength,
                    ref reliability,
                    ref failure);
            }
            if ((open & preferStress).Any)
            {
                open &= ~overStress.Integrate(
                    stress,
                    strength,
                    open & preferStress,
                    kinksOverStress,
                    ref failure,
                    ref reliability);
            }
        }

        // In a fit of the observed data all lanes are alike, and one integral serves them.
        for (open |= ~IsFinite(strength.Offset + stress.Offset); open.Any;)
        {
            var lane = System.Numerics.BitOperations.TrailingZeroCount(open.Bits);
            var (holds, fails) = Adaptive(strength.Lane(lane), stress.Lane(lane));
            var here = AreEqual(Indices, lane) | (open & LanesLike(strength, lane) & LanesLike(stress, lane));
            open &= ~here;
            reliability = Select(here, holds, reliability);
            failure = Select(here, fails, failure);
        }
        return reliability;
    }

    private static Vec LanesLike(in LifeDistribution life, int lane) =>
        AreEqual(life.Shape.Log, life.Shape.Log[lane]) & AreEqual(life.Offset, life.Offset[lane]);

    /// <summary>Whether one family's support ends where the other still has mass.</summary>
    private static bool MayEndInside(Family ending, Family other) =>
        ending.Support.Lower > other.Support.Lower || ending.Support.Upper < other.Support.Upper;

    private (double Reliability, double FailureProbability) Adaptive(
        LifeDistribution strength,
        in LifeDistribution stress) =>
        AdaptiveIntegral.Of(stress, (Vec y, out Vec holds) =>
            system.Fails(SystemDistribution.Cdf(strength, stressFamily.Axis, y, out var survival), survival, out holds)
        );

    /// <summary>
    /// On the scale of H all lives are exponential, so the outcome is a race: with j components left, a component comes
    /// next with odds j·θ_strength : θ_stress. A direct family fails if k − s + 1 come first; a reversed one holds if s
    /// do.
    /// </summary>
    private Vec OfProportionalRates(in Vec offsetGap, out Vec failure)
    {
        var sign = strengthFamily.Standard.ExposureSign;
        Vec ratio = Exp(sign * offsetGap);
        Vec minusLog = 0;
        for (var j = sign > 0 ? layout.Required : layout.Components - layout.Required + 1; j <= layout.Components; j++)
        {
            minusLog += Log1P(ratio / j);
        }
        Vec product = Exp(-minusLog);
        Vec rest = -ExpM1(-minusLog);
        failure = sign > 0 ? product : rest;
        return sign > 0 ? rest : product;
    }
}
