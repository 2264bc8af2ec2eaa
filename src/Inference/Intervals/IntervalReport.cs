using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Pivots;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Intervals;

/// <summary>Runs the engine on observed data, and puts its answer in the caller's terms.</summary>
internal sealed class IntervalReport
{
    private readonly Problem problem;
    private readonly int replications;
    private readonly WarningLog warnings = new();
    private readonly FitSummary[] fits;
    private readonly IntervalRow[] rows;
    private readonly List<JointRegion>? regions;

    /// <param name="verified">The rows of the study that <c>verify</c> asks for.</param>
    public IntervalReport(IntervalRequest request, Problem problem, IReadOnlyList<StudyRow>? verified, RunOptions run)
    {
        (this.problem, replications) = (problem, request.Verify?.Replications ?? 0);
        var question = problem.Question;
        fits = [.. problem.Data.Select((data, i) => FitReport.Summarize(problem.Estimates, problem.Likelihood, i, data, warnings, question.PrefixOf(i)))];

        using var engine = new IntervalEngine(new(problem, run, warnings));
        var limits = new RowLimits[question.RowCount];
        engine.Reset(new(question.Options.Seed));
        engine.Compute(limits);
        rows = [.. limits.Select((row, i) => Row(row, i, verified?[i]))];
        regions = !request.JointRegion ? null :
        [
            .. from sample in Enumerable.Range(0, fits.Length)
               from method in JointRegions.MethodsOf(question.Options)
               from level in question.Options.Levels
               select JointRegions.Of(problem, sample, ((PivotalMethod)engine.MethodFor(method)).PivotOf(sample), method, level),
        ];
    }

    public LifetimeResult ForLifetime() => new(fits[0], rows, warnings.All) { Regions = regions };

    public StressStrengthResult ForSystem()
    {
        var test = CommonShapeTest();
        if (problem.SharesShape && test is { PValue: < 0.05 })
        {
            warnings.Add(WarningCodes.ShapesDiffer, $"The data speak against a common shape (p = {test.PValue:G2}). Consider commonShape: false.");
        }
        return new(fits[0], fits[1], rows, warnings.All) { CommonShapeTest = test, Regions = regions };
    }

    private static string Describe(Quantity quantity) => FormattableString.Invariant(
        $"{quantity.Name ?? quantity.Kind.Name()}{((quantity.Time ?? quantity.Probability ?? quantity.Age) is null ? "" : " at ")}{quantity.Time ?? quantity.Probability ?? quantity.Age}");

    private IntervalRow Row(in RowLimits limits, int index, StudyRow? verified)
    {
        var (measure, asked, level) = problem.Question.Row(index);
        Warn(limits, measure, level, verified);
        return new(measure.Quantity, limits.Method, level, limits.Estimate.OrNull(), limits.Lower.Value.OrNull(), limits.Upper.Value.OrNull(), limits.IsExact)
        {
            RequestedMethod = asked == Method.Auto ? asked : null,
            Mean = limits.Mean.OrNull(),
            Median = limits.Median.OrNull(),
            PValue = limits.PValue.OrNull(),
            MonteCarloError = limits.Draws > 0 ? new(limits.Lower.Error.OrNull(), limits.Upper.Error.OrNull()) : null,
            SimulatedCoverage = verified?.Coverage,
            SimulatedCoverageError = verified?.CoverageError,
            SimulatedUnusable = verified?.Unusable,
        };
    }

    private void Warn(in RowLimits limits, Measure measure, double level, StudyRow? verified)
    {
        var (method, quantity, side) = (limits.Method.Name(), Describe(measure.Quantity), problem.Question.Options.Side);
        var (lower, upper) = (limits.Lower.Value, limits.Upper.Value);
        if (!limits.IsUsable)
        {
            warnings.Add(WarningCodes.NoInterval, $"{method} gives no limits for {quantity} on these data: its estimate, standard error or law is not finite, or too few resamples have a fit. Try another method.");
            return;
        }
        bool IsOutside(double limit) => limit < measure.Range.Lower || limit > measure.Range.Upper;
        if ((side != Side.Upper && IsOutside(lower)) || (side != Side.Lower && IsOutside(upper)))
        {
            warnings.Add(WarningCodes.LimitOutOfRange, $"A {method} limit for {quantity} lies outside the values that it can take; it is not clipped. The method does not suit a sample like this one.");
        }
        else if ((side != Side.Upper && double.IsInfinity(lower)) || (side != Side.Lower && double.IsInfinity(upper)))
        {
            warnings.Add(WarningCodes.InfiniteLimit, $"A {method} limit for {quantity} is infinite, and shows as null: the data do not bound it at this level.");
        }
        if (lower == upper && !limits.IsExact && limits.Method is not (Method.Pivotal or Method.FPivot) && measure.Quantity.Time != 0)
        {
            warnings.Add(WarningCodes.EmptyInterval, $"The {method} limits for {quantity} are equal. Unless the quantity is certain, it lies too far out for the method or for a double.");
        }
        else if (level >= 0.9 && (limits.Estimate < lower || limits.Estimate > upper) && lower < upper && SetsTimeAside(limits.Method, measure))
        {
            warnings.Add(WarningCodes.EstimateOutsideLimits, $"The {method} limits for {quantity} exclude its estimate. The method sets aside time run after the last failure, and here that time matters, which suggests that the family fits badly. Check the fit, and compare likelihood-ratio.");
        }
        if (limits.Draws > 0 && limits.Draws * Math.Min(level, 1 - level) < (side == Side.TwoSided ? 20 : 10))
        {
            warnings.Add(WarningCodes.FewDraws, $"At level {level}, fewer than ten of the {limits.Draws} {method} values lie beyond a limit, so it runs narrow. Raise {(limits.Method.IsBootstrap() ? "resamples" : "draws")}.");
        }
        if (verified is { Coverage: { } coverage } && coverage < level - 2.5 * Math.Sqrt(level * (1 - level) / Tried(verified)))
        {
            warnings.Add(WarningCodes.LowCoverage, $"In simulations of this test, the {100 * level:G6}% {method} interval for {quantity} held the truth only {100 * coverage:F1}% of the time.");
        }
        if (verified is not null && verified.Unusable > 0.05 * Tried(verified))
        {
            warnings.Add(WarningCodes.UnusableReplications, $"{verified.Unusable} simulations of this test gave no {method} interval for {quantity}; its coverage is that of the others.");
        }
    }

    private bool SetsTimeAside(Method method, Measure measure) => problem.Traits.Index().Any(each => each.Item.HasTimedEnd && measure.DependsOn(each.Index)
        && (method == Method.FiducialMidpoint || (method is Method.Pivotal or Method.FPivot && problem.Models[each.Index].ShapeIsFree)));

    private int Tried(StudyRow verified) => replications - verified.Unusable;

    private LikelihoodRatioTest? CommonShapeTest()
    {
        var (strength, stress) = (problem.Models[0], problem.Models[1]);
        if (!strength.ShapeIsFree || !stress.ShapeIsFree || !strength.SharesFamilyWith(stress))
        {
            return null;
        }
        var other = new Fitter(problem.Models, !problem.SharesShape, Estimator.MaximumLikelihood);
        if (!other.Fit(problem.Data))
        {
            return null;
        }
        var statistic = Math.Max(2 * (problem.SharesShape ? 1 : -1) * (other.Objective - problem.Likelihood.Objective), 0);
        return new(statistic, 1, 2 * Gaussian.Cdf(-Math.Sqrt(statistic)));
    }
}
