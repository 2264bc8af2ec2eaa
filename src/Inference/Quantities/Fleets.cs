using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>So many units of one population and age.</summary>
internal readonly record struct Units(LifePopulation Population, double Age, double Count);

/// <summary>Shorter lists of units that fail much as a long one does.</summary>
internal static class Fleets
{
    /// <summary>Within each population, neighbouring ages are pooled at their mean.</summary>
    public static Units[] ByAge(IEnumerable<Units> fleet, int mostAges) =>
        [
            .. fleet
                .GroupBy(each => each.Population)
                .SelectMany(alike =>
                {
                    var byAge = alike
                        .GroupBy(
                            each => each.Age,
                            (age, same) => new Units(alike.Key, age, same.Sum(each => each.Count)))
                        .OrderBy(each => each.Age)
                        .ToArray();
                    return byAge
                        .Chunk(((byAge.Length - 1) / mostAges) + 1)
                        .Select(near =>
                        {
                            var count = near.Sum(each => each.Count);
                            return near.Length == 1
                                ? near[0]
                                : new Units(alike.Key, near.Sum(each => each.Count * each.Age) / count, count);
                        });
                }),
        ];

    /// <summary>
    /// Where units each have their own conditions: strata of like risk, each standing in as its most typical member.
    /// A mean of their conditions would hide how unlike they are under other parameters, and real members do not.
    /// </summary>
    /// <param name="chanceOf">A unit's chance of failing, at the fit.</param>
    public static Units[] ByRisk(Units[] fleet, int strata, Func<Units, double> chanceOf)
    {
        var ranked =
            fleet.Select(units => (Units: units, Chance: chanceOf(units))).OrderBy(each => each.Chance).ToArray();
        var size = fleet.Sum(units => units.Count);
        var expected = Math.Max(ranked.Sum(each => each.Units.Count * each.Chance), double.Epsilon);

        // Half of the strata go by the number of units, and half by the failures to expect of them.
        var passed = 0.0;
        int StratumOf((Units Units, double Chance) each)
        {
            var share = 0.5 * each.Units.Count * ((1 / size) + (each.Chance / expected));
            passed += share;
            return (int)(strata * (passed - (0.5 * share)));
        }

        return
        [
            .. ranked.GroupBy(StratumOf).Select(stratum =>
            {
                var count = stratum.Sum(each => each.Units.Count);
                var mean = stratum.Sum(each => each.Units.Count * each.Chance) / count;
                return stratum.MinBy(each => Math.Abs(each.Chance - mean)).Units with { Count = count };
            }),
        ];
    }
}
