using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Lives;

/// <summary>A time before which nothing fails.</summary>
internal sealed class Threshold() : LifeExtension("threshold", Support.Positive)
{
    /// <summary>A logit past this lies within its margin of the ceiling.</summary>
    private const double AtCeiling = 11;

    /// <summary>
    /// It stays below the first failure by this share of the failures' mean gap. That bounds the likelihood, as
    /// rounding the first failure would.
    /// </summary>
    private const double Margin = 0.002;

    public override bool Shifts => true;

    public override (double Value, string Words) Edge => (0, "no threshold");

    public override Coordinate Coordinate => base.Coordinate with { InnerLower = -2, InnerUpper = 6 };

    /// <summary>A threshold cannot pass the sample's ceiling, so one held beyond it is held there.</summary>
    public override ModelParameter ParameterOf(Model model, int slot) => base.ParameterOf(model, slot) with
    {
        HeldAt = held => draw =>
            Log(draw[slot] / (draw[slot + 1] - draw[slot]))
            - Min(Log(held / Max(draw[slot + 1] - held, 0)), AtCeiling + 1),
    };

    public override LifePopulation PopulationOf(LifePopulation[] parts, int slot) =>
        new ShiftedPopulation(parts[0], slot);

    public override RowTerm TermOf(DualLife[] lives, Dual value) =>
        (outcome, in row) => lives[0].Term(outcome, row.From - value, row.To - value);

    public override ILikelihoodTerms? OwnTerms(LifeLikelihood likelihood) =>
        ThresholdTerms.Suits(likelihood.Frames[0]) ? new ThresholdTerms(likelihood) : null;

    public override Func<LaneSample, Vec> CeilingFor(LifeData observed, ComponentFrame frame)
    {
        var failures = observed.Failures;
        var margin = failures.Count == 0
            ? 0
            : Margin * Math.Min((failures.Average() - failures.Min()) / failures.Count, 10 * failures.Min());

        // The frame moves with the threshold, which must then stay short of its anchor too.
        var anchor = frame.InterceptIndex < 0
            ? double.PositiveInfinity
            : frame.Component.Family.Axis.Backward(frame.Anchor);
        Vec Below(Vec first) => Min(Max(first - margin, 0.5 * first), 0.9999 * anchor);
        return sample => Below(sample.FirstFailure);
    }

    public override Vec Start(
        ComponentFrame[] frames, Span<Vec> point, in Vec place, in Vec round, double failedShare) => (11 * place) - 3;

    public override Vec IsProper(LifeLikelihood likelihood, ReadOnlySpan<Vec> point, double units) =>
        likelihood.ExtraIndex < 0 ? Everywhere : point[likelihood.ExtraIndex] < AtCeiling;

    public override string? WhyNot(Family family) =>
        family.Support != Support.Positive || family.TakesBaseline
            ? $"A threshold moves the start of a life that begins at zero and has no upper end, which {family.Name} "
                + "is not. Use a family such as weibull."
            : null;

    public override string? RuleAgainst(double value) => value >= 0 ? null : " of 0 or more";

    public override string? Doubt(LifeModel model) =>
        model.Parameters[^1].Known is null
            ? "a threshold is not a regular parameter, least of all with few failures or a shape near or under 1"
            : null;
}
