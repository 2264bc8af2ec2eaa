using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>S(time), or S(age + time)/S(age).</summary>
internal sealed class ReliabilityEstimand(Quantity quantity, LifePopulation population, bool isComplement = false)
    : Estimand(quantity, Support.Unit), IOfPopulation
{
    public static readonly QuantityRule Rule = new(QuantityKind.Reliability)
    {
        Takes = ["time", "age", "versus", .. QuantityRule.OfAPopulation],
        Check = (quantity, path, faults) =>
        {
            if (quantity.Time is null)
            {
                faults.Add(
                    $"{path}/time",
                    "The reliability of a lifetime needs a time. Add it, in the units of the data.");
            }
            else if (quantity is { Age: not null, Time: < 0 })
            {
                faults.Add(
                    $"{path}/time",
                    $"The time is {quantity.Time}, but it counts onward from the age. Give 0 or more.");
            }
        },
        Measure = Measure.Probability,
        Name = (quantity, say) => quantity switch
        {
            { Time: { } time, Age: { } age } => $"reliability for a further {say.Time(time)} from age {say.Time(age)}",
            { Time: { } time } => $"reliability at {say.Time(time)}",
            _ => "system reliability",
        },
        ForLife = (quantity, scope) =>
            scope.Over(quantity, population => new ReliabilityEstimand(quantity, population)),
        ForSystem = SystemEstimand.Bind,
    };

    private readonly double time = quantity.Time!.Value;
    private readonly DrawFunction fromNew = population.TailAt(quantity.Time!.Value, isCdf: isComplement);

    public override bool IsEquivariant => Quantity.Age is null;

    public LifePopulation Population => population;

    public override double HoldingCost => 3 + (2 * population.Cost);

    public override bool IsCertain =>
        Quantity.Age is { } age
            ? time == 0 || time + age >= population.Support.Upper
            : !population.Support.Contains(time);

    public override Estimand Complement => field ??= new ReliabilityEstimand(Quantity, population, !isComplement);

    public override Vec At(Draw draw)
    {
        if (Quantity.Age is null)
        {
            return fromNew(draw);
        }

        var survives = Decay(HazardGained(draw), out var fails);
        return isComplement ? fails : survives;
    }

    public override DrawFunction HeldAt(double value)
    {
        var logOther = Log1P(-value).First;
        var (logCdf, logSurvival) = isComplement ? (Math.Log(value), logOther) : (logOther, Math.Log(value));
        var excess = Quantity.Age is null
            ? population.ExcessAt(time, logCdf, logSurvival)
            : draw => Log(HazardGained(draw) / -logSurvival);
        return isComplement ? excess : draw => -excess(draw);
    }

    /// <summary>Where no unit can reach the age, none survives any longer.</summary>
    private Vec HazardGained(Draw draw)
    {
        var age = Quantity.Age!.Value;
        var toAge = population.LogSurvival(draw, age);
        var gained = Max(toAge - population.LogSurvival(draw, age + time), 0);
        return time == 0 ? 0 : Select(toAge <= double.NegativeInfinity, double.PositiveInfinity, gained);
    }
}
