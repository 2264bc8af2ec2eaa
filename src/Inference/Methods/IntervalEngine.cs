using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods;

/// <summary>One row of limits. An open limit is infinite; NaN stands for "has none".</summary>
internal readonly record struct RowLimits(Method Method, double Estimate, Limit Lower, Limit Upper)
{
    public double Mean { get; init; } = double.NaN;

    public double Median { get; init; } = double.NaN;

    public double PValue { get; init; } = double.NaN;

    public bool IsExact { get; init; }

    public int Draws { get; init; }

    public bool IsUnsteady { get; init; }

    /// <summary>Where a true value was given: −1 if it lies below the limits, 1 if above, and 0 within them.</summary>
    public int? Miss { get; init; }

    public bool HasLimits => !double.IsNaN(Lower.Value) && !double.IsNaN(Upper.Value);
}

/// <summary>
/// Gives every row of a fitted model. Requests and studies both run this. Not for use by two threads.
/// </summary>
internal sealed class IntervalEngine(MethodContext context) : IDisposable
{
    /// <summary>Searches stop about here, short of overflow, so a limit this far out is none.</summary>
    private const double Endless = 1e299;

    private readonly FittedModel model = context.Model;
    private readonly Coverage[] coverages =
    [
        .. context.Options.Levels.Select(level => Coverage.Of(level, context.Options.Side)),
    ];
    private readonly Dictionary<Method, IIntervalMethod> methods = [];
    private RandomStream random;

    /// <summary>The methods to try for a row, in order.</summary>
    public static IEnumerable<Method> Candidates(Method asked, Situation situation) =>
        asked == Method.Auto ? AutoRule.Candidates(situation)
        : MethodCatalog.Obstacle(asked, situation) is null ? [asked]
        : [];

    /// <summary>
    /// Call when the model has new data. Each method's stream is its own, so asking for more methods changes no row.
    /// </summary>
    public void Reset(RandomStream stream)
    {
        random = stream;
        foreach (var (name, method) in methods)
        {
            method.Reset(random.Fork((int)name));
        }
    }

    /// <param name="truths">For each estimand, a value to place against its limits; empty for none.</param>
    /// <param name="needsLimits">
    /// False lets a method place the value without finding its limits, where that is cheaper.
    /// </param>
    public void Compute(Span<RowLimits> rows, ReadOnlySpan<double> truths = default, bool needsLimits = true)
    {
        for (var i = 0; i < model.Estimands.Length; i++)
        {
            foreach (var asked in context.Options.Methods)
            {
                double? truth = truths.IsEmpty ? null : truths[i];
                Compute(model.Estimands[i], asked, rows[..coverages.Length], truth, needsLimits);
                rows = rows[coverages.Length..];
            }
        }
    }

    /// <summary>One estimand's row at each level.</summary>
    public void Compute(
        Estimand estimand, Method asked, Span<RowLimits> rows, double? truth = null, bool needsLimits = true)
    {
        context.Run.Cancellation.ThrowIfCancellationRequested();
        var hasEstimate = model.Identifies(estimand) && model.WhyUndefined(estimand) is null;
        var estimate = hasEstimate ? estimand.EstimateAt(model.Estimate) : double.NaN;
        var limits = LimitsOf(estimand, estimate, asked, out var method);
        var row = new RowLimits(method, estimate, new(double.NaN), new(double.NaN));
        if (limits is null)
        {
            rows.Fill(row);
            return;
        }

        row = row with
        {
            Mean = limits.Mean,
            Median = context.WantsDetail ? limits.Median : double.NaN,
            PValue = estimand.Quantity.Exceeds is { } bound ? limits.PValue(bound) : double.NaN,
            IsExact = limits.IsExact,
        };
        for (var i = 0; i < rows.Length; i++)
        {
            var (lower, upper) =
                needsLimits || !limits.IsCostly ? limits.Interval(coverages[i]) : (row.Lower, row.Upper);
            var ceiling = coverages[i].Upper is null ? double.PositiveInfinity : model.Ceiling(estimand);
            var isCount = estimand is Prediction { IsCount: true };
            lower = lower with { Value = Opened(isCount ? Math.Floor(lower.Value) : lower.Value) };
            upper = upper with { Value = Opened(Math.Min(isCount ? Math.Ceiling(upper.Value) : upper.Value, ceiling)) };
            rows[i] = row with { Lower = lower, Upper = upper, Draws = limits.Draws, IsUnsteady = limits.IsUnsteady };
            if (truth is { } value && (limits.IsCostly || rows[i].HasLimits))
            {
                var miss =
                    limits.IsCostly ? limits.Place(value, coverages[i])
                    : value < lower.Value ? -1
                    : value > upper.Value ? 1
                    : 0;
                rows[i] = rows[i] with { Miss = miss };
            }
        }

        if (limits.IsCostly)
        {
            Nest(rows);
        }
    }

    public IIntervalMethod MethodFor(Method method)
    {
        var rule = MethodCatalog.RuleOf(method);
        if (!methods.TryGetValue(rule.Names[0], out var made))
        {
            methods[rule.Names[0]] = made = rule.Start(context);
            made.Reset(random.Fork((int)rule.Names[0]));
        }

        return made;
    }

    public void Dispose()
    {
        foreach (var method in methods.Values)
        {
            (method as IDisposable)?.Dispose();
        }
    }

    private static double Opened(double limit) => Math.Abs(limit) > Endless ? limit * double.PositiveInfinity : limit;

    /// <summary>
    /// Each level has its own search. Where two cross within their Monte Carlo errors, the lower level gives way, so
    /// that the higher is as it would be alone. A wider crossing is a gap among the values that the test keeps. One
    /// that is kept at a level is kept at any higher one, so the higher interval is widened to hold it.
    /// </summary>
    private void Nest(Span<RowLimits> rows)
    {
        static Limit Narrowed(Limit inner, Limit outer, int way) =>
            way * (inner.Value - outer.Value) / (inner.Error + outer.Error) is > 0 and < 1 ? outer : inner;
        static Limit Widened(Limit inner, Limit outer, int way) =>
            way * (inner.Value - outer.Value) > 0 ? inner : outer;

        int[] rising = [.. Enumerable.Range(0, rows.Length).OrderBy(i => coverages[i].Level)];
        (int Inner, int Outer)[] pairs = [.. rising.Zip(rising.Skip(1))];
        foreach (var (inner, outer) in Enumerable.Reverse(pairs))
        {
            rows[inner] = rows[inner] with
            {
                Lower = Narrowed(rows[inner].Lower, rows[outer].Lower, -1),
                Upper = Narrowed(rows[inner].Upper, rows[outer].Upper, 1),
            };
        }

        foreach (var (inner, outer) in pairs)
        {
            rows[outer] = rows[outer] with
            {
                Lower = Widened(rows[inner].Lower, rows[outer].Lower, -1),
                Upper = Widened(rows[inner].Upper, rows[outer].Upper, 1),
            };
        }
    }

    private ConfidenceLimits? LimitsOf(Estimand estimand, double estimate, Method asked, out Method method)
    {
        method = asked;
        foreach (var candidate in Candidates(asked, context.SituationOf(estimand)))
        {
            method = candidate;
            if (model.WhyUndefined(estimand) is not null)
            {
                return null;
            }

            if (IsKnown(estimand))
            {
                return new KnownValueLimits(estimand, model.Estimate) { IsExact = true };
            }

            var rest =
                estimate > 0.5 && MethodCatalog.RuleOf(candidate).PreferComplement.Contains(candidate)
                    ? estimand.Complement
                    : null;
            if (MethodFor(candidate).LimitsOf(rest ?? estimand, candidate) is { } limits)
            {
                return rest is null ? limits : new ComplementLimits(limits);
            }
        }

        return null;
    }

    /// <summary>Whether the quantity depends on no free parameter, or is the same whatever their values.</summary>
    private bool IsKnown(Estimand estimand) =>
        !model.Parameters.Any(parameter => parameter.Known is null && estimand.DependsOn(parameter.Sample))
        || (estimand.Quantity.Versus is not null
            && model.Identifies(estimand)
            && model.StandardError(estimand) <= 1e-9 * Math.Abs(estimand.EstimateAt(model.Estimate)));
}
