using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Lives;

/// <summary>A limited failure population: only a fraction of the units can ever fail.</summary>
internal sealed class LimitedFraction() : LifeExtension("fraction", Support.Unit)
{
    /// <summary>While more than this share of the failures is still to come, they have not levelled off.</summary>
    private const double ShareToCome = 0.2;

    public override bool HasSurvivors => true;

    public override (double Value, string Words) Edge => (1, "a fraction of 1, so that every unit can fail");

    public override LifePopulation PopulationOf(LifePopulation[] parts, int slot) =>
        new LimitedPopulation(parts[0], slot);

    public override RowTerm TermOf(DualLife[] lives, Dual value)
    {
        var (canFail, cannot) = (Log(value), Log1P(-value));
        return (outcome, in row) =>
        {
            var term = canFail + lives[0].Term(outcome, row.From, row.To);
            return outcome == Outcome.Survived ? LogSum(term, cannot) : term;
        };
    }

    public override ILikelihoodTerms? OwnTerms(LifeLikelihood likelihood) =>
        MixtureTerms.Suits(likelihood.Frames[0]) ? new MixtureTerms(likelihood) : null;

    public override Vec Start(
        ComponentFrame[] frames, Span<Vec> point, in Vec place, in Vec round, double failedShare) =>
        Support.Unit.Link(Min(Exp(Math.Log(failedShare) * (1 - (place * place))), 0.97));

    public override string? WhyUndefined(Estimand estimand, double estimate, bool isAtEdge) => estimand.Quantity switch
    {
        { Kind: QuantityKind.Mean } when isAtEdge =>
            "Some units of a limited population may never fail, and it then has no mean life. "
            + "Leave out the extension for that of the plain family.",
        { Kind: QuantityKind.Mean } => "Some units of a limited population never fail, so it has no mean life.",
        { Probability: { } share } when share >= estimate => InvariantText.Of(
            $"Only a fraction {estimate:G3} of the units is estimated ever to fail, so the share {share} is never "
            + $"reached."),
        _ => null,
    };

    public override string? Doubt(LifeModel model) =>
        model.Parameters[^1].Known is null
        && Math.Exp(model.Structure.LifeIn(model.Estimate, 0).LogSurvival(model.Data[0].Duration).First) > ShareToCome
            ? "the failures had not levelled off when the test ended, so a small fraction with short lives is hard "
                + "to tell from a large one with long lives"
            : null;
}
