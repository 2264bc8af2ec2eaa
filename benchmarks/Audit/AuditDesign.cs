using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Audit;

/// <summary>One design of the audit. It depends on the audit's seed and its own number alone.</summary>
internal sealed record AuditDesign(int Number, string Kind, Scenario Scenario, double Level, Side Side, int Seed)
{
    /// <summary>
    /// A Monte Carlo test keeps its size with any number of replays, so the audit saves time with few.
    /// </summary>
    private const int Resamples = 199;

    private const int Draws = 2048;

    /// <summary>Each kind, with its number of places among every 25 designs.</summary>
    private static readonly (string Name, int Places, Func<Dice, Scenario> Draw)[] Kinds =
    [
        ("single", 8, LifeScenarios.Single),
        ("visits", 1, LifeScenarios.Visits),
        ("prediction", 2, LifeScenarios.Prediction),
        ("stress-strength", 3, SystemScenarios.Draw),
        ("accelerated", 3, RegressionScenarios.Accelerated),
        ("comparison", 2, RegressionScenarios.Comparison),
        ("late-entry", 1, LifeScenarios.LateEntry),
        ("modes", 2, LifeScenarios.Modes),
        ("forecast", 2, LifeScenarios.Forecast),
        ("extension", 1, LifeScenarios.Extension),
    ];

    private static readonly RunOptions OneThread = new() { Threads = 1 };

    public static IEnumerable<string> KindNames => Kinds.Select(kind => kind.Name);

    public string Title => $"{Scenario.Title}; {Describe(Scenario.Quantity)}; {Level} {Side.Name()}";

    public static AuditDesign Draw(int seed, int number)
    {
        var places = Kinds.SelectMany(kind => Enumerable.Repeat(kind, kind.Places)).ToArray();
        var (name, _, draw) = places[number % places.Length];
        var own = (int)(new Inference.Numerics.RandomStream(seed).Fork(number).NextBits() >> 34);
        var dice = new Dice(own);
        var side = dice.OneOf(Side.TwoSided, Side.TwoSided, Side.Lower, Side.Upper);
        return new(number, name, draw(dice), dice.OneOf(0.8, 0.9, 0.9, 0.95, 0.95, 0.99), side, own);
    }

    /// <summary>Simulates the test, and sends each sample through the public entry points.</summary>
    public Tally Run(Method method, int replications, int first = 0)
    {
        var tally = new Tally(this, method);
        for (var replication = first; replication < first + replications; replication++)
        {
            try
            {
                tally.Add(Analysis.Score(Request(replication, method), Scenario.Truth, OneThread)[0]);
            }
            catch (RefusedException refusal)
            {
                tally.Add(refusal);
            }
        }

        return tally;
    }

    /// <summary>
    /// Sends samples with default options, as a caller would. Gives where the truth lies against the limits that come
    /// back, and where the test at the truth places it.
    /// </summary>
    public IEnumerable<(Placement Delivered, Placement Tested)> Deliver(int replications) =>
        from replication in Enumerable.Range(0, replications)
        let request = Request(replication, Method.Auto) with { Options = OptionsOf(replication, Method.Auto) }
        where Analysis.Check(request).Count == 0
        let score = Analysis.Score(request, Scenario.Truth, OneThread)[0]
        select (PlacementOf(score.Truth, FirstRowOf(request)), score.Placement);

    /// <summary>The warnings of one sample, which is sound by construction; null where it is refused.</summary>
    public IReadOnlyList<Warning>? WarningsOf(int replication, Method method)
    {
        try
        {
            var request = Request(replication, method);
            return request is LifetimeRequest life
                ? Analysis.Run(life, OneThread).Warnings
                : Analysis.Run((StressStrengthRequest)request, OneThread).Warnings;
        }
        catch (RefusedException)
        {
            return null;
        }
    }

    public IntervalRequest Request(int replication, Method method) => Scenario.Request(Seed + replication) with
    {
        Options = OptionsOf(replication, method) with { Draws = Draws, Resamples = Resamples },
    };

    private static IntervalRow FirstRowOf(IntervalRequest request) => request is LifetimeRequest life
        ? Analysis.Run(life, OneThread).Intervals[0]
        : Analysis.Run((StressStrengthRequest)request, OneThread).Intervals[0];

    /// <summary>An open limit is null too, and is told from a missing one by its Monte Carlo error.</summary>
    private static Placement PlacementOf(double truth, IntervalRow row) =>
        row is { Lower: null, Upper: null, MonteCarloError: null } ? Placement.NoInterval
        : truth < row.Lower ? Placement.Below
        : truth > row.Upper ? Placement.Above
        : Placement.Within;

    private IntervalOptions OptionsOf(int replication, Method method) => new()
    {
        Quantities = [Scenario.Quantity],
        Methods = [method],
        Levels = [Level],
        Side = Side,
        Seed = -1L - Seed - replication,
    };

    private static string Describe(Quantity quantity)
    {
        string?[] words =
        [
            quantity.Name ?? quantity.Kind.Name(),
            (quantity.Probability ?? quantity.Time)?.ToString("G3", null),
            quantity.Age is { } age ? $"at age {age:G3}" : null,
            quantity.Rank is { } rank ? $"{rank} of {quantity.Units}" : null,
            quantity.Mode is { } mode ? $"of {mode}" : null,
            quantity.Without is [var gone] ? $"without {gone}" : null,
            quantity.Versus is null ? null : "versus",
        ];
        return string.Join(' ', words.OfType<string>());
    }
}
