using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Families;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.StressStrength;

namespace Lifebound.Benchmarks.Audit;

/// <summary>Strengths against stresses, with failure probabilities from a half down to one in a million.</summary>
internal static class SystemScenarios
{
    public static Scenario Draw(Dice dice)
    {
        var stress = LifeScenarios.AnyFamily(dice);
        var components = dice.Chance(0.6) ? 1 : dice.Size(2, 6);
        var layout = new SystemLayout { Components = components, Required = dice.Size(1, components) };
        var shape = Populations.ShapeOf(stress.Family);
        var isCommon = shape is not null && dice.Chance(0.5);
        var start = stress.Parameters.ToDictionary();
        if (shape is not null && !isCommon)
        {
            start[shape] *= dice.LogUniform(0.7, 1.4);
        }

        // The other families cannot part two populations far without parameters that leave the range of a double.
        var least = FamilyCatalog.Find(stress.Family)!.IsLocationScale ? 1e-6 : 0.01;
        var wanted = dice.LogUniform(least, 0.5);
        var strength = Placed(stress with { Parameters = start }, stress, layout, wanted);
        var failures = dice.Size(3, 100);
        var ofStrength = new Observations(dice, Populations.QuantilesOf(strength), failures)
        {
            Share = dice.Uniform(0.4, 0.9),
        }.Watched();
        var ofStress = new Observations(
            dice,
            Populations.QuantilesOf(stress),
            Math.Max(3, (int)(failures * dice.LogUniform(0.5, 2))))
        {
            Share = dice.Uniform(0.4, 0.9),
        }.Watched();
        var title =
            $"{Populations.Describe(strength, [])}, {ofStrength.Title}, against {Populations.Describe(stress, [])}, "
            + $"{ofStress.Title}; {layout.Required} of {components}{(isCommon ? ", common shape" : "")}, "
            + $"{wanted:G2} fail";
        return new(
            title,
            LifeScenarios
                .Prefixed("strength.", strength)
                .Concat(LifeScenarios.Prefixed("stress.", stress))
                .ToDictionary(),
            dice.OneOf(Quantity.SystemReliability(), Quantity.FailureProbability()),
            seed => new StressStrengthRequest(
                new(Populations.ModelOf(strength, []), ofStrength.Simulate(strength, seed)),
                new(Populations.ModelOf(stress, []), ofStress.Simulate(stress, ~seed)))
            {
                System = layout,
                CommonShape = isCommon,
            });
    }

    /// <summary>The strength with its rate moved until the system fails as often as is wanted.</summary>
    private static Distribution Placed(Distribution strength, Distribution stress, SystemLayout layout, double wanted)
    {
        var life = FamilyCatalog.DistributionOf(strength);
        var load = FamilyCatalog.DistributionOf(stress);
        var integral = new SystemIntegral(life.Family, load.Family, layout, false);
        double Excess(double move)
        {
            integral.Reliability(new(life.Family, life.Shape, life.Offset + move), load, out var failure);
            return failure.First - wanted;
        }

        var found = Roots.OfRising(Excess, 0, 1, -200, 200);
        var parameters = strength.Parameters.ToDictionary();
        parameters[life.Family.RateParameter.Name] = life.Family.RateValue(life.Shape, life.Offset + found).First;
        return strength with { Parameters = parameters };
    }
}
