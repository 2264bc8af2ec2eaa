using Lifebound.Domain.Results;

namespace Lifebound.Inference.Comparisons;

/// <summary>
/// The nine stochastic orders of two systems (Shaked and Shanthikumar 2007), each as one measure that must be nowhere
/// less. Five are read at the same strength, on both systems' landmarks, and four at the same probability.
/// </summary>
internal sealed class OrderChecks
{
    private const string OneQuantile = "where q is the quantile that matches the second system's x";
    private const string TwoQuantiles = "where q and r are the quantiles that match the second system's x and y";

    private readonly SystemStrength first,
        second;
    private readonly StrengthTable firstTable,
        secondTable;
    private readonly Pair[] atStrengths,
        atQuantiles;

    public OrderChecks(SystemStrength first, StrengthTable firstTable, SystemStrength second, StrengthTable secondTable)
    {
        this.first = first;
        this.firstTable = firstTable;
        this.second = second;
        this.secondTable = secondTable;
        double[] x = [.. firstTable.Landmarks.Union(secondTable.Landmarks).Order()];
        atStrengths =
        [
            .. StrengthTable.Points(first, x).Zip(StrengthTable.Points(second, x), (a, b) => new Pair(a, b)),
        ];
        atQuantiles =
        [
            .. firstTable.Quantiles.Zip(secondTable.Quantiles)
                .Where(pair => pair is (not null, not null))
                .Select(pair => new Pair(pair.First!.Value, pair.Second!.Value)),
        ];
    }

    private bool ArePositive => first.Support.Lower >= 0 && second.Support.Lower >= 0;

    public Finding Usual() => Finding.From("ln(S(x)/F(x))", Levels(atStrengths, point => -point.LogOdds));

    public Finding HazardRate() => Finding.From("ln(S(x)/f(x))", Levels(atStrengths, point => -point.LogHazard));

    public Finding ReversedHazardRate() =>
        Finding.From("ln(f(x)/F(x))", Levels(atStrengths, point => point.LogReversedHazard));

    public Finding LikelihoodRatio() => Finding.From("ln(f(y)/f(x))", Changes(atStrengths, point => point.LogDensity));

    public Finding Dispersive() =>
        Finding.From($"-ln f(q), {OneQuantile}", Levels(atQuantiles, point => -point.LogDensity));

    /// <summary>
    /// Between positive distributions the map starts at the origin, and the chord from there shows a bend below the
    /// grid.
    /// </summary>
    public Finding ConvexTransform() =>
        Finding.From(
            $"ln(f(q)/f(r)), {TwoQuantiles}; for x = 0, 1/r stands for f(q)",
            Changes(atQuantiles, point => -point.LogDensity)
                .Concat(
                    ArePositive
                        ? Elasticities()
                            .Select(each => each with { At = [0, .. each.At], LogChance = each.LogChance - 100 })
                        : []));

    public Finding Star() => ArePositive ? Finding.From($"-ln(q f(q)), {OneQuantile}", Elasticities()) : Finding.None;

    /// <summary>
    /// The hazard rate order implies it. An infinite mean is greater than a finite one, and two have no order.
    /// </summary>
    public Finding MeanResidualLife(Finding hazardRate)
    {
        var isFirstFinite = ResidualLife.IsFinite(first, firstTable);
        var isSecondFinite = ResidualLife.IsFinite(second, secondTable);
        if (!isFirstFinite || !isSecondFinite)
        {
            return isFirstFinite == isSecondFinite
                ? Finding.None
                : new(isFirstFinite ? Ordering.Less : Ordering.Greater);
        }
        if (!hazardRate.IsNeither)
        {
            return hazardRate;
        }

        var firstMeans = ResidualLife.Along(first, [.. atStrengths.Select(pair => pair.First)]);
        var secondMeans = ResidualLife.Along(second, [.. atStrengths.Select(pair => pair.Second)]);
        return Finding.From(
            "ln E(X - x | X > x)",
            atStrengths.Select(
                (pair, i) =>
                    new Reading(
                        [pair.Second.X],
                        Math.Log(firstMeans[i].Mean),
                        Math.Log(secondMeans[i].Mean),
                        4 * (firstMeans[i].Error + secondMeans[i].Error),
                        pair.LogChance)));
    }

    /// <summary>
    /// The star order implies it. Otherwise every two of some forty quantiles are tried: the map between the quantiles
    /// is superadditive where the sum of the first system's two is the more likely to be exceeded.
    /// </summary>
    public Finding Superadditive(Finding star)
    {
        if (!star.IsNeither)
        {
            return star;
        }

        Pair[] few = [.. atQuantiles.Where((_, i) => i % 8 == 0 || i == atQuantiles.Length - 1)];
        (Pair A, Pair B)[] terms = [.. few.SelectMany((_, i) => few.Skip(i), (a, b) => (a, b))];
        var firstSums = StrengthTable.Points(first, [.. terms.Select(term => term.A.First.X + term.B.First.X)]);
        var secondSums = StrengthTable.Points(second, [.. terms.Select(term => term.A.Second.X + term.B.Second.X)]);
        var readings = terms.Select(
            (term, i) =>
                new Reading(
                    [term.A.Second.X, term.B.Second.X],
                    -firstSums[i].LogOdds,
                    -secondSums[i].LogOdds,
                    4
                        * (NoiseOfSum(firstSums[i], term.A.First, term.B.First)
                            + NoiseOfSum(secondSums[i], term.A.Second, term.B.Second)),
                    term.A.LogChance + term.B.LogChance));

        // A tail that has underflowed to zero says nothing against another that is itself below the least double.
        var verdict = Finding.From(
            $"ln(S(q + r)/F(q + r)), {TwoQuantiles}",
            readings.Where(each =>
                each.Tolerance < 0.1
                && (double.IsFinite(each.First + each.Second) || Math.Max(each.First, each.Second) > -600)));

        // Laws that differ in the star order are not equal in this one: every sum lay beyond both.
        return verdict.Value == Ordering.Equal ? Finding.None : verdict;
    }

    /// <summary>The error of each quantile moves the sum, and with it the log odds there.</summary>
    private static double NoiseOfSum(StrengthPoint sum, StrengthPoint a, StrengthPoint b)
    {
        double Moved(StrengthPoint by) =>
            by.Noise * Math.Exp(by.LogLesserTail - by.LogDensity + sum.LogDensity - sum.LogLesserTail);
        return sum.Noise + (double.IsFinite(sum.LogOdds) ? Moved(a) + Moved(b) : 0);
    }

    private IEnumerable<Reading> Elasticities() => Levels(atQuantiles, point => -Math.Log(point.X) - point.LogDensity);

    private static IEnumerable<Reading> Levels(Pair[] pairs, Func<StrengthPoint, double> measure) =>
        pairs.Select(pair => new Reading(
            [pair.Second.X],
            measure(pair.First),
            measure(pair.Second),
            pair.Tolerance,
            pair.LogChance));

    /// <summary>
    /// Near places show a short dip, and far ones a drift too slow to pass the tolerance in one step.
    /// </summary>
    private static IEnumerable<Reading> Changes(Pair[] pairs, Func<StrengthPoint, double> measure) =>
        ((int[])[1, 16]).SelectMany(stride =>
            pairs.Zip(pairs.Skip(stride), (from, to) =>
                new Reading(
                    [from.Second.X, to.Second.X],
                    measure(to.First) - measure(from.First),
                    measure(to.Second) - measure(from.Second),
                    from.Tolerance + to.Tolerance,
                    Math.Min(from.LogChance, to.LogChance))));

    private readonly record struct Pair(StrengthPoint First, StrengthPoint Second)
    {
        public double Tolerance => 4 * (First.Noise + Second.Noise);

        public double LogChance => Math.Max(First.LogLesserTail, Second.LogLesserTail);
    }
}
