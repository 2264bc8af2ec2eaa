using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Comparisons;

/// <summary>The reliability of systems with known parameters, and how each two are ordered.</summary>
public static class SystemComparison
{
    internal const int MostSystems = 50,
        MostComponents = 1000;

    /// <summary>The integral leaves out stresses with less than 2e-33 of the probability.</summary>
    private const double LeastResolved = 1e-25;

    /// <summary>Every reason why <see cref="Run"/> would refuse the request.</summary>
    public static IReadOnlyList<Fault> Check(ComparisonRequest request)
    {
        var faults = new FaultList();
        ModelChecks.Check(request.Stress, "/stress", faults);
        if (request.Systems.Count is 0 or > MostSystems)
        {
            faults.Add("/systems", $"There are {request.Systems.Count} systems. Give 1 to {MostSystems}.");
        }
        foreach (var (i, system) in request.Systems.Take(MostSystems).Index())
        {
            if (system.Components.Count is 0 or > MostComponents)
            {
                faults.Add(
                    $"/systems/{i}/components",
                    $"The system has {system.Components.Count} components. Give 1 to {MostComponents}.");
                continue;
            }
            OptionChecks.Check(new SystemLayout(system.Required, system.Components.Count), $"/systems/{i}", faults);
            foreach (var (j, component) in system.Components.Index())
            {
                ModelChecks.Check(component, $"/systems/{i}/components/{j}", faults);
            }
        }
        if (faults.Count == 0)
        {
            CheckPrecision(request, faults);
        }
        return faults.ToList();
    }

    /// <summary>Roughly what a well-formed request costs, at about 1e8 units to a second of one core.</summary>
    public static double Work(ComparisonRequest request) =>
        1e5 * request.Systems.Count * request.Systems.Sum(system => system.Components.Count);

    /// <summary>Finds each system's reliability, and orders each two.</summary>
    /// <exception cref="RefusedException">The request has faults.</exception>
    public static ComparisonResult Run(ComparisonRequest request, RunOptions? run = null) => Split(request).Run(run);

    /// <summary>Checks now, and gives the rest of the work.</summary>
    /// <exception cref="RefusedException">The request has faults.</exception>
    public static ChunkedRun<ComparisonResult> Split(ComparisonRequest request)
    {
        Binding.Refuse(Check(request));
        return ChunkedRun<ComparisonResult>.Whole(ProgressTotal(request), run => Compute(request, run));
    }

    /// <summary>The units of progress that <see cref="Run"/> reports: one for each system and each pair.</summary>
    public static long ProgressTotal(ComparisonRequest request) =>
        request.Systems.Count * (request.Systems.Count + 1L) / 2;

    private static ComparisonResult Compute(ComparisonRequest request, RunOptions run)
    {
        var systems = request.Systems;
        var stress = FamilyCatalog.DistributionOf(request.Stress);
        var reliabilities = new SystemReliability[systems.Count];
        var tables = new StrengthTable[systems.Count];
        Workers.Run(systems.Count, run, () => i =>
            {
                reliabilities[i] = new SystemStrength(systems[i], run.Cancellation).Under(stress);
                tables[i] = systems.Count > 1 ? new(systems[i], run.Cancellation) : null!;
                run.Progress?.Invoke(1);
            });

        (int First, int Second)[] indices =
        [
            .. from i in Enumerable.Range(0, systems.Count)
            from j in Enumerable.Range(0, systems.Count)
            where i < j
            select (i, j),
        ];
        var pairs = new SystemPair[indices.Length];
        Workers.Run(pairs.Length, run, () => index =>
            {
                pairs[index] = Compare(indices[index].First, indices[index].Second, systems, tables, run.Cancellation);
                run.Progress?.Invoke(1);
            });
        return new(reliabilities, pairs, Warnings(reliabilities, pairs));
    }

    /// <summary>
    /// Each distribution must get back to its quartiles' probabilities from its quartiles, or nothing computed from it
    /// can be trusted.
    /// </summary>
    private static void CheckPrecision(ComparisonRequest request, FaultList faults)
    {
        var distributions = request.Systems.SelectMany(
                (system, i) =>
                    system.Components.Select(
                        (distribution, j) => (Law: distribution, Path: $"/systems/{i}/components/{j}")))
            .Prepend((Law: request.Stress, Path: "/stress"));
        foreach (var (distribution, path) in distributions)
        {
            var life = FamilyCatalog.DistributionOf(distribution);
            var probability = 0.25 + Indices / 14;
            if (!(Abs(life.Cdf(life.Quantile(probability), out _) - probability) < 1e-7).All)
            {
                faults.Add(
                    $"{path}/parameters",
                    $"With these parameters {distribution.Family} is too narrow or too wide for double precision. "
                        + "Check them; for a constant, give a spread of a millionth of it.");
            }
        }
    }

    private static SystemPair Compare(
        int i,
        int j,
        IReadOnlyList<KnownSystem> systems,
        StrengthTable[] tables,
        CancellationToken cancellation)
    {
        var (majorization, witnesses) = (
            Majorization.ByParameter(systems[i], systems[j]),
            new Dictionary<string, Witness>());
        if (!tables[i].IsUsable || !tables[j].IsUsable)
        {
            return new(i, j, new(null, null, null, null, null, null, null, null, null), majorization, witnesses);
        }

        Ordering? Record(string name, Finding verdict)
        {
            if (verdict.Witness is { } witness)
            {
                witnesses[name] = witness;
            }
            return verdict.Value;
        }

        var checks = new OrderChecks(
            new(systems[i], cancellation),
            tables[i],
            new(systems[j], cancellation),
            tables[j]);
        var (usual, star) = (checks.Usual(), checks.Star());
        var hazardRate = checks.HazardRate().Implying(usual);
        var reversedHazardRate = checks.ReversedHazardRate().Implying(usual);
        var orders = new StochasticOrders(
            Record("usual", usual),
            Record("hazardRate", hazardRate),
            Record("reversedHazardRate", reversedHazardRate),
            Record("likelihoodRatio", checks.LikelihoodRatio().Implying(hazardRate).Implying(reversedHazardRate)),
            Record("meanResidualLife", checks.MeanResidualLife(hazardRate)),
            Record("dispersive", checks.Dispersive()),
            Record("convexTransform", checks.ConvexTransform()),
            Record("star", star),
            Record("superadditive", checks.Superadditive(star)));
        return new(i, j, orders, majorization, witnesses);
    }

    private static IReadOnlyList<Warning> Warnings(SystemReliability[] systems, SystemPair[] pairs)
    {
        var warnings = new WarningLog();
        foreach (
            var (i, _) in systems
                .Index()
                .Where(each => Math.Min(each.Item.Reliability, each.Item.FailureProbability) is < LeastResolved))
        {
            warnings.Add(
                WarningCodes.LowPrecision,
                $"For system {i}, one of the two probabilities is below {LeastResolved}. Read it as that bound: "
                    + $"its digits are not to be trusted.");
        }
        foreach (var orders in pairs.Select(pair => pair.Orders))
        {
            if (orders.Usual is null)
            {
                warnings.Add(
                    WarningCodes.OrderUndefined,
                    $"Where every order is null, a system's quantiles are beyond double precision, and nothing "
                        + $"could be checked.");
                continue;
            }
            if (orders is { Star: not null, Superadditive: null })
            {
                warnings.Add(
                    WarningCodes.OrderUndefined,
                    $"The superadditive order is null where the sum of any two quantiles lies beyond the reach "
                        + $"of both strengths.");
            }
            if (orders.Star is null)
            {
                warnings.Add(
                    WarningCodes.OrderUndefined,
                    $"The star and superadditive orders are null where a strength can be negative: "
                        + $"they compare positive values.");
            }
            if (orders.MeanResidualLife is null)
            {
                warnings.Add(
                    WarningCodes.OrderUndefined,
                    $"The mean residual life order is null where both strengths have an infinite mean.");
            }
        }
        return warnings.All;
    }
}
