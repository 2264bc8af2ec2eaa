using Lifebound.Domain.Quantities;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.StressStrength;

namespace Lifebound.Inference.Quantities;

/// <summary>Turns quantities that have passed their checks into measures.</summary>
internal static class Measures
{
    public static Measure[] ForLifetime(IReadOnlyList<Quantity>? quantities, BoundModel model)
    {
        var family = model.Family;
        quantities ??= [.. model.FreeParameters.Select(parameter => Quantity.Parameter(parameter.Name)), Quantity.Quantile(0.1)];
        return [.. quantities.Select(quantity => quantity switch
        {
            { Kind: QuantityKind.Parameter, Name: { } name } => OfParameter(quantity, 0, model, name),
            { Kind: QuantityKind.Reliability, Time: { } time } => new ReliabilityMeasure(quantity, family, time, quantity.Age),
            { Kind: QuantityKind.Hazard, Time: { } time } => new HazardMeasure(quantity, time),
            { Kind: QuantityKind.Quantile, Probability: { } probability } => new QuantileMeasure(quantity, family, probability),
            { Kind: QuantityKind.Mean } => new MeanMeasure(quantity, family),
            { Kind: QuantityKind.FutureFailure } => new FutureFailure(quantity, family, quantity.Rank ?? 1, quantity.Units ?? 1),
            { Kind: QuantityKind.RemainingLife, Age: { } age } => (Measure)new RemainingLife(quantity, family, age),
            _ => throw new ArgumentException($"{quantity} is no lifetime quantity.", nameof(quantities)),
        })];
    }

    public static Measure[] ForSystem(IReadOnlyList<Quantity>? quantities, BoundModel strength, BoundModel stress, SystemLayout layout, bool commonShape)
    {
        var sharesScore = commonShape
            || (strength.Family == stress.Family && strength.FixedLogShape is { } shape && shape == stress.FixedLogShape);
        var integral = new SystemIntegral(strength.Family, stress.Family, layout, sharesScore);
        return [.. (quantities ?? [Quantity.SystemReliability()]).Select(quantity => quantity.Name?.Split('.') switch
        {
            ["strength", var name] => OfParameter(quantity, 0, strength, name),
            ["stress", var name] => OfParameter(quantity, 1, stress, name),
            _ => (Measure)new SystemMeasure(quantity, integral),
        })];
    }

    private static ParameterMeasure OfParameter(Quantity quantity, int sample, BoundModel model, string name) =>
        new(quantity, sample, model, model.Family.Parameters.First(parameter => parameter.Name == name));
}
