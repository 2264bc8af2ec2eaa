using Lifebound.Domain.Requests;
using Lifebound.Inference.Methods.Asymptotic;
using Lifebound.Inference.Methods.Bootstrap;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Methods.Pivots;
using Lifebound.Inference.Methods.Posteriors;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods;

/// <summary>One row of limits. An open limit is infinite; NaN stands for "has none".</summary>
internal readonly record struct RowLimits(Method Method, double Estimate, Limit Lower, Limit Upper)
{
    public double Mean { get; init; } = double.NaN;

    public double Median { get; init; } = double.NaN;

    public double PValue { get; init; } = double.NaN;

    public bool IsExact { get; init; }

    public int Draws { get; init; }

    public bool IsUsable => !double.IsNaN(Lower.Value) && !double.IsNaN(Upper.Value);
}

/// <summary>Gives every row of a fitted problem. Requests and studies both run this. Not for use by two threads.</summary>
internal sealed class IntervalEngine(MethodContext context) : IDisposable
{
    private readonly Question question = context.Problem.Question;
    private readonly Coverage[] coverages = [.. context.Options.Levels.Select(level => Coverage.Of(level, context.Options.Side))];
    private readonly IIntervalMethod?[] methods = new IIntervalMethod?[Enum.GetValues<Method>().Length];
    private RandomStream random;

    /// <summary>Call when the problem has new data. Each method's stream is its own, so asking for more methods changes no row.</summary>
    public void Reset(RandomStream stream)
    {
        random = stream;
        for (var i = 0; i < methods.Length; i++)
        {
            methods[i]?.Reset(random.Fork(i));
        }
    }

    public void Compute(Span<RowLimits> rows)
    {
        var atFit = context.Problem.AtFit();
        foreach (var measure in question.Measures)
        {
            var estimate = measure.At(atFit).First;
            foreach (var asked in question.Options.Methods)
            {
                context.Run.Cancellation.ThrowIfCancellationRequested();
                var law = LawOf(measure, estimate, asked, out var method);
                Fill(rows[..coverages.Length], law, new(method, estimate, new(double.NaN), new(double.NaN)), measure);
                rows = rows[coverages.Length..];
            }
        }
    }

    public IIntervalMethod MethodFor(Method method)
    {
        var owner = method switch
        {
            Method.BayesHpd => Method.Bayes,
            Method.WaldTransformed => Method.Wald,
            Method.BootstrapBasic or Method.BootstrapT => Method.BootstrapPercentile,
            _ => method,
        };
        if (methods[(int)owner] is { } made)
        {
            return made;
        }
        IIntervalMethod fresh = owner switch
        {
            Method.Pivotal or Method.FPivot => new PivotalMethod(context, usesF: owner == Method.FPivot),
            Method.Fiducial or Method.Bayes => new PosteriorMethod(context, isFiducial: owner == Method.Fiducial),
            Method.FiducialMidpoint => new MidpointFiducialMethod(context),
            Method.Wald => new WaldMethod(context),
            Method.LikelihoodRatio => new LikelihoodRatioMethod(context),
            Method.BootstrapPercentile => new BootstrapMethod(context),
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "Not a concrete method."),
        };
        fresh.Reset(random.Fork((int)owner));
        return methods[(int)owner] = fresh;
    }

    public void Dispose()
    {
        foreach (var method in methods)
        {
            (method as IDisposable)?.Dispose();
        }
    }

    private ConfidenceLaw? LawOf(Measure measure, double estimate, Method asked, out Method method)
    {
        var traits = context.Problem.Traits;
        method = asked;
        foreach (var candidate in asked == Method.Auto ? AutoRule.Candidates(question, traits, measure) : [asked])
        {
            if (MethodRules.Obstacle(candidate, question, traits, measure) is not null)
            {
                continue;
            }
            method = candidate;
            if (IsKnown(measure))
            {
                return new KnownValueLaw(measure, context.Problem.AtFit()) { IsExact = true };
            }
            var takesDifferences = candidate is Method.Wald or Method.WaldTransformed or Method.BootstrapBasic or Method.BootstrapT;
            var rest = takesDifferences && estimate > 0.5 ? measure.Complement : null;
            if (MethodFor(candidate).LawOf(rest ?? measure, candidate) is { } law)
            {
                return rest is null ? law : new ComplementLaw(law);
            }
        }
        return null;
    }

    private bool IsKnown(Measure measure) =>
        question.Models[measure.Sample ?? 0].FreeParameters.Count + question.Models[measure.Sample ?? 1].FreeParameters.Count == 0;

    private void Fill(Span<RowLimits> rows, ConfidenceLaw? law, RowLimits row, Measure measure)
    {
        if (law is null)
        {
            rows.Fill(row);
            return;
        }
        row = row with
        {
            Mean = law.Mean,
            Median = context.WantsDetail ? law.Median : double.NaN,
            PValue = measure.Quantity.Exceeds is { } bound ? law.PValue(bound) : double.NaN,
            IsExact = law.IsExact,
            Draws = law.Draws,
        };
        for (var i = 0; i < rows.Length; i++)
        {
            var (lower, upper) = law.Interval(coverages[i]);
            rows[i] = row with { Lower = lower, Upper = upper };
        }
    }
}
