using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Models;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>
/// A family with an extension. Its estimate is the plain family's where the extension adds nothing, and is by maximum
/// spacing where a threshold leaves the likelihood with no peak.
/// </summary>
internal sealed class ExtendedModel(
    Specification specification, LifeStructure structure, LifeData[] data, TestDesign[] designs)
    : GeneralModel(specification, structure, data, designs)
{
    /// <summary>An extension that gains less log-likelihood than this is at its edge.</summary>
    private const double LeastGain = 1e-6;

    /// <summary>A fit by spacings whose threshold has a logit below this is at its edge.</summary>
    private const double NoThreshold = -12;

    private readonly LifeExtension extension = structure.Extension!;
    private LifePeak? plain;
    private LifePeak? spaced;
    private bool isAtEdge;
    private double firstFailure;

    /// <summary>A mixture at its edge has no direction away from it, so its limits are the plain family's.</summary>
    public override LifePeak Peak => HasLostAPart ? plain! : Own;

    public override Estimator Estimator => Source == spaced ? Estimator.MaximumSpacing : Estimator.MaximumLikelihood;

    public override (LifePeak Plain, LifePeak Extended, bool IsAtEdge)? Nesting =>
        plain is null ? null : (plain, Own, isAtEdge);

    public override CancellationToken Cancellation
    {
        get => base.Cancellation;
        set
        {
            base.Cancellation = value;
            plain?.Likelihood.Cancellation = value;
        }
    }

    protected override LifePeak Source => isAtEdge ? plain! : spaced ?? Own;

    private bool HasLostAPart => isAtEdge && Structure.Components.Length > 1;

    public override double LogLikelihood(int sample) =>
        Source == spaced
            ? Own.Likelihood.At(Own.Likelihood.PointOf(Estimate)).First + Data[0].LogLikelihoodOffset
            : base.LogLikelihood(sample);

    public override bool Identifies(Estimand estimand) =>
        !(HasLostAPart && estimand.Parameter?.Component == 1) && base.Identifies(estimand);

    /// <summary>Replays can reach the edge, or another peak.</summary>
    public override bool HasNormalRoot(Estimand estimand) => false;

    public override Estimand OverPeak(Estimand estimand) =>
        !HasLostAPart ? estimand
        : estimand is Prediction prediction ? new PredictionAtEdge(prediction, FromSource)
        : new EstimandAtEdge(estimand, FromSource);

    public override string? WhyUndefined(Estimand estimand) =>
        extension.WhyUndefined(estimand, Estimate[Structure.ExtraSlot].First, isAtEdge) ?? base.WhyUndefined(estimand);

    public override double Ceiling(Estimand estimand) =>
        extension.Shifts && estimand.Parameter is { Component: null } ? firstFailure : double.PositiveInfinity;

    public override Fault WhyUnfitted(Sample[] samples) =>
        extension.Shifts && Parameters[^1].Known >= firstFailure
            ? new(
                $"/fixed/{extension.ParameterName}",
                InvariantText.Of($"Nothing can fail before the threshold, but a unit had failed by {firstFailure}. ")
                    + "Give a lower threshold, or leave it free.")
            : base.WhyUnfitted(samples);

    public override void Describe(int sample, WarningLog warnings)
    {
        if (isAtEdge)
        {
            warnings.Add(
                WarningCodes.FitAtEdge,
                $"The best proper fit has {extension.Edge.Words}, and the estimates are those of plain "
                    + $"{Structure.Models[0].Family.Name}. Leave out the extension unless you know that it is real.");
        }
        else if (spaced is not null && Specification.Options.Estimator == Estimator.MaximumLikelihood)
        {
            warnings.Add(
                WarningCodes.SpacingFit,
                $"The likelihood grows without bound as the threshold nears the first failure, as it does for a "
                    + $"shape under 1. The estimates are by maximum spacing, and the limits by a likelihood in which "
                    + $"the first failure is rounded.");
        }

        base.Describe(sample, warnings);
    }

    protected override int? FitData()
    {
        (plain, spaced, isAtEdge) = (null, null, false);
        var unfitted = base.FitData();
        firstFailure = Own.Parts[0].Sample.FirstFailure.First;
        return unfitted;
    }

    protected override bool ChooseSource()
    {
        var likelihood = Own.Parts[0];
        if (likelihood.ExtraIndex >= 0)
        {
            plain = LifePeak.Of(Structure.WithoutExtension(), this);
            var needsSpacings = extension.Shifts
                && Data[0].Failures.Count > 0
                && (Specification.Options.Estimator == Estimator.MaximumSpacing
                    || !extension.IsProper(likelihood, Own.Point, Samples[0].Units).Any);

            // With late entry the spacings have no meaning, and the rounded first failure bounds the likelihood.
            spaced = needsSpacings && !Data[0].HasLateEntry
                ? LifePeak.Of(Structure, this, data: [Spacings(Data[0])])
                : null;
            isAtEdge = needsSpacings
                ? (spaced ?? Own).Point[likelihood.ExtraIndex].First < NoThreshold
                : Own.HasNoProperPeak || !(Own.Value > plain.Value + LeastGain);
        }

        return Source.IsProper(mayBeFlat: Source.Structure.Components.Length > 1);
    }

    /// <summary>At the edge, every component is the plain family.</summary>
    protected override Draw FromSource(Draw draw)
    {
        if (!isAtEdge)
        {
            return draw;
        }

        var whole = new Draw(Structure.DrawSize) { Future = draw.Future };
        Array.ForEach(Structure.Components, each => each.Slot.Set(whole.Values, plain!.Structure.LifeIn(draw, 0)));
        whole[Structure.ExtraSlot] = extension.Edge.Value;
        return whole;
    }

    protected override bool IsOnEdge(ModelParameter? parameter) =>
        parameter is { Component: null } ? isAtEdge : base.IsOnEdge(parameter);

    /// <summary>
    /// The product of spacings is the likelihood of the gaps between failures. Tied failures share their gap.
    /// </summary>
    private static LifeData Spacings(LifeData data)
    {
        var ties = data.Failures.CountBy(time => time).OrderBy(tie => tie.Key).ToArray();
        var gaps = ties.Select((tie, i) =>
            new UnitRow(i == 0 ? double.NegativeInfinity : ties[i - 1].Key, tie.Key, tie.Value, Label.None));
        var last = new UnitRow(ties[^1].Key, double.PositiveInfinity, 1, Label.None);
        return LifeData.Of([.. gaps, last, .. data.Rows.Where(row => !row.IsExact)]);
    }
}
