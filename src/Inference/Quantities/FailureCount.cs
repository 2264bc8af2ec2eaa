using Lifebound.Domain.Checks;
using Lifebound.Domain.Quantities;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>How many of a fleet's units fail within a period ahead.</summary>
internal sealed class FailureCount : Prediction, IOfSample
{
    public static readonly QuantityRule Rule = new(QuantityKind.FailureCount)
    {
        Needs = [("time", "the time ahead in which failures are counted")],
        Takes = ["maxAge", "fleet", .. QuantityRule.OfAPopulation],
        Check = Check,
        Measure = Measure.Count,
        Name = (quantity, say) => $"number of failures {Horizon(quantity, say)}",
        Extent = Horizon,
        ForLife = Bind,
    };

    /// <summary>
    /// For the draws, more distinct ages than this are pooled with their neighbours. The estimate uses them all.
    /// </summary>
    private const int MostAges = 128;

    /// <summary>A score is calibrated against the draws, so it can do with fewer.</summary>
    private const int MostAgesToScore = 16;

    private readonly Func<int, LifePopulation>? ofSurvivors;
    private readonly Units[] fleet;
    private readonly Draw? fitted;
    private readonly double from;
    private readonly double to;

    /// <param name="ofSurvivors">The population of each cell, where the fleet is the sample's suspended units.</param>
    /// <param name="fit">Null until there is one.</param>
    private FailureCount(
        Quantity quantity, Units[] fleet, Func<int, LifePopulation>? ofSurvivors, Draw? fit, double from, double to)
        : base(quantity, Support.Positive)
    {
        this.fleet = fleet;
        this.ofSurvivors = ofSurvivors;
        fitted = fit;
        this.from = from;
        this.to = to;
        Most = fleet.Where(CanFail).Sum(each => each.Count);
    }

    public override bool IsTime => false;

    public override bool IsCount => true;

    public override bool IsCertain => Most == 0;

    public override double Most { get; }

    public override double Cost => 60 + (3 * Pooled.Sum(each => each.Population.Cost));

    public override double HoldingCost => 15 + Scored.Sum(each => 2 * each.Population.Cost);

    /// <summary>The units that may fail.</summary>
    public double Size => fleet.Sum(each => each.Count);

    /// <summary>The greatest age that a counted failure can have.</summary>
    public double OldestAge =>
        Math.Min(
            fleet.Select(each => each.Age).DefaultIfEmpty().Max() + to,
            Quantity.MaxAge ?? double.PositiveInfinity);

    private Units[] ByAge => field ??= Fleets.ByAge(fleet, MostAges);

    private Units[] Pooled => field ??= Thinned(ByAge, 2 * MostAges);

    private Units[] Scored =>
        field ??= Thinned(Fleets.ByAge(fleet.Where(CanFail), MostAgesToScore), 3 * MostAgesToScore);

    /// <summary>The same fleet's failures within part of the time.</summary>
    public FailureCount Between(double start, double end) => new(Quantity, ByAge, null, fitted, start, end);

    public Estimand For(LifeData data, Draw fit)
    {
        if (ofSurvivors is null)
        {
            return new FailureCount(Quantity, fleet, null, fit, from, to);
        }

        var populations = new Dictionary<int, LifePopulation>();
        LifePopulation Of(int cell) =>
            populations.TryGetValue(cell, out var known) ? known : populations[cell] = ofSurvivors(cell);
        Units[] survivors =
        [
            .. data.Rows.Where(row => row.IsSuspended)
                .Select(row => new Units(Of(row.Label.Cell), row.From, row.Count)),
        ];
        return new FailureCount(Quantity, survivors, null, fit, from, to);
    }

    public override Vec At(Draw draw) => MomentsOf(Pooled, draw).Quantile(draw.Future);

    public override Vec SmoothlyAt(Draw draw) => MomentsOf(Scored, draw).Near(draw.Future, Most);

    /// <summary>The expected count.</summary>
    public override double EstimateAt(Draw fit) => fleet.Sum(units => units.Count * Chance(units, fit).First);

    public override Vec ScoreOf(Draw draw, in Vec value) => MomentsOf(Scored, draw).ScoreOf(value, Most);

    public override Vec Transfer(in Vec value, Draw from, Draw to) =>
        throw new NotSupportedException("A count has no continuous distribution.");

    private static string Horizon(Quantity count, IPhrases say) =>
        $"in the next {say.Duration(count.Time!.Value)}"
        + (count.Fleet is { } fleet ? $" among {say.Count(fleet.Sum(cohort => (long)cohort.Count), "unit")}" : "")
        + (count.MaxAge is { } age ? $", up to an age of {say.Time(age)}" : "");

    private static void Check(Quantity quantity, string path, FaultList faults)
    {
        if (quantity.Time <= 0)
        {
            faults.Add(
                $"{path}/time",
                $"The time is {quantity.Time}, but it counts onward from now. Give a time above 0.");
        }

        if (quantity.Fleet is { } fleet)
        {
            if (fleet.Count == 0)
            {
                faults.Add(
                    $"{path}/fleet",
                    "The fleet is empty. List its units by age, or leave it out for the sample's suspended units.");
            }

            faults.AddEach(
                fleet,
                $"{path}/fleet",
                each => !double.IsFinite(each.Age),
                each => $"{each.Age} is not a finite number. Give the age of the units now.",
                "/age");
            faults.AddEach(
                fleet,
                $"{path}/fleet",
                each => each.Count < 1,
                each => $"The count is {each.Count}, but must be at least 1.",
                "/count");
        }
    }

    private static FailureCount? Bind(Quantity quantity, Scope scope)
    {
        if (scope.ModesOf(quantity) is not { } modes)
        {
            return null;
        }

        var structure = scope.Structure;
        var needsShared = quantity.At is not null || quantity.Fleet?.Any(each => each.At is null) == true;
        var shared = needsShared ? scope.PopulationAt(quantity.At, "at", modes) : null;
        if (needsShared && shared is null)
        {
            return null;
        }

        if (quantity.Fleet is null)
        {
            return new(
                quantity,
                [],
                cell => shared ?? structure.PopulationOf(structure.Cells[cell].ToArray(), modes),
                null,
                0,
                quantity.Time!.Value);
        }

        var fleet = new List<Units>();
        foreach (var (i, cohort) in quantity.Fleet.Index())
        {
            if ((cohort.At is null ? shared : scope.PopulationAt(cohort.At, $"fleet/{i}/at", modes)) is { } population)
            {
                fleet.Add(new(population, cohort.Age, cohort.Count));
            }
        }

        return new(quantity, [.. fleet], null, null, 0, quantity.Time!.Value);
    }

    private Units[] Thinned(Units[] all, int most) =>
        fitted is null || all.Length <= most ? all : Fleets.ByRisk(all, most, units => Chance(units, fitted).First);

    private CountMoments MomentsOf(Units[] all, Draw draw)
    {
        var moments = default(CountMoments);
        foreach (var units in all)
        {
            moments.Add(units.Count, Chance(units, draw));
        }

        return moments;
    }

    private double LastAgeOf(in Units units) => Math.Min(units.Age + to, Quantity.MaxAge ?? double.PositiveInfinity);

    /// <summary>Whether they are in service, and under the greatest age, at some time within the period.</summary>
    private bool CanFail(Units units) => LastAgeOf(units)
        > Math.Max(units.Age + from, units.Age < 0 && Quantity.Fleet is not null ? 0 : double.NegativeInfinity);

    /// <summary>
    /// The chance that one of these units fails within the period. One that is still to ship starts new.
    /// </summary>
    private Vec Chance(in Units units, Draw draw)
    {
        var (population, age, _) = units;
        if (!CanFail(units))
        {
            return 0;
        }

        var isNew = age <= population.Support.Lower || (age <= 0 && Quantity.Fleet is not null);
        var now = isNew ? 0 : population.LogSurvival(draw, age);
        var start = from == 0 || (isNew && age + from <= 0) ? now : population.LogSurvival(draw, age + from);
        Decay(Max(start - population.LogSurvival(draw, LastAgeOf(units)), 0), out var fails);
        var chance = from == 0 ? fails : fails * Exp(start - now);

        // Units that the draw says cannot be alive fail at once.
        return Select(IsNaN(chance), from == 0 ? 1 : 0, chance);
    }
}
