using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Methods.Posteriors;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Intervals;

/// <summary>The statistical reasons to refuse a well-formed request: no estimate, or a method that does not apply.</summary>
internal static class Refusals
{
    /// <summary>Past this many rows a posterior is as good as certain to exist, and too slow to try at submission.</summary>
    private const int MostRowsToTry = 2000;

    public static List<Fault> Of(IntervalRequest request, Problem problem)
    {
        var question = problem.Question;
        if (question.Options.Estimator == Estimator.MaximumSpacing && problem.Traits.Any(traits => traits.HasIntervals))
        {
            return [new("/estimator", "maximum-spacing needs exact failure times, and the sample has intervals. Use maximum-likelihood.")];
        }
        if (problem.Unfitted is { } unfitted)
        {
            return [NoEstimate(request, problem, unfitted)];
        }

        using var engine = new IntervalEngine(new(problem, new RunOptions(), null));
        var mayBeImproper = problem.Likelihood.Samples.Sum(sample => sample.Data.RowCount) <= MostRowsToTry;
        var faults = OfMethods(question, (method, measure) => MethodRules.Obstacle(method, question, problem.Traits, measure)
            ?? (mayBeImproper && method is Method.Fiducial or Method.Bayes or Method.BayesHpd && engine.MethodFor(method) is PosteriorMethod { Exists: false }
                ? $"these data say too little for its law to exist{(method == Method.Fiducial ? "" : " without proper priors on both parameters")}"
                : null));
        foreach (var (i, quantity) in (question.Options.Quantities ?? []).Index())
        {
            var (family, at) = (problem.Models[0].Family, (quantity.Time ?? 0) + (quantity.Age ?? 0));
            if ((quantity.Kind == Domain.Quantities.QuantityKind.Hazard || quantity.Age is not null)
                && family.Support.Contains(at) && family.Axis.Forward(at).First >= family.AxisSupport.Upper)
            {
                faults.Add(new($"/quantities/{i}", FormattableString.Invariant($"At {at} the baseline's reliability is below the range of a double, so this cannot be computed. Ask about an earlier time.")));
            }
        }
        if (request.JointRegion && RegionObstacle(problem) is { } obstacle)
        {
            faults.Add(new("/jointRegion", $"There is no joint region here: {obstacle}. Leave jointRegion out."));
        }
        if (request.Verify is not null && VerifyObstacle(problem) is { } reason)
        {
            faults.Add(new("/verify", $"Coverage cannot be simulated here: {reason}. Leave verify out."));
        }
        return faults;
    }

    /// <summary>A fault for each method asked for that some quantity does not allow. It names the methods that all allow.</summary>
    public static List<Fault> OfMethods(Question question, Func<Method, Measure, string?> obstacle)
    {
        string? Against(Method method, Measure measure) => method != Method.Auto ? obstacle(method, measure)
            : MethodRules.Concrete.Any(other => obstacle(other, measure) is null) ? null : "no method does";

        var faults = new List<Fault>();
        foreach (var (index, method) in question.Options.Methods.Index())
        {
            if (question.Measures.FirstOrDefault(measure => Against(method, measure) is not null) is { } measure)
            {
                var others = Enum.GetValues<Method>().Where(other => question.Measures.All(each => Against(other, each) is null)).Select(other => other.Name()).ToList();
                var families = string.Join(" and ", question.Models.Select(model => model.Family.Name).Distinct());
                var wayOut = others.Count > 0 ? $"Use one of: {string.Join(", ", others)}." : "Ask for other quantities, or give more data.";
                faults.Add(new($"/methods/{index}", $"'{method.Name()}' does not apply to {measure.Quantity.Kind.Name()} of {families} here: {Against(method, measure)}. {wayOut}"));
            }
        }
        return faults;
    }

    private static string? RegionObstacle(Problem problem) => problem.Models.Select((model, i) => model.FreeParameters.Count < 2
        ? $"{model.Family.Name} has fewer than two free parameters"
        : MethodRules.PivotObstacle(model, problem.Traits[i])).FirstOrDefault(obstacle => obstacle is not null);

    private static string? VerifyObstacle(Problem problem) =>
        problem.Estimates.Fits[0].Status == FitStatus.NoFailures ? "nothing failed, so there is no fitted model to simulate from"
        : problem.Traits.Any(traits => (traits.HasIntervals ? traits.Units : traits.Failures) > MethodRules.MostSimulated) ? "the sample is too large to replay"
        : null;

    private static Fault NoEstimate(IntervalRequest request, Problem problem, int sample)
    {
        // A shared shape fails for both samples at once; the cause lies with one that has no failures, if either.
        sample = problem.SharesShape && problem.Traits[0].Failures > 0 && problem.Traits[1].Failures == 0 ? 1 : sample;
        var (model, data, observed) = (problem.Models[sample], problem.Data[sample], problem.Likelihood.Samples[sample].Data);
        var shape = model.Family.ShapeParameter?.Name;
        var fixShape = model.ShapeIsFree ? $", or give {shape} under 'fixed'" : "";
        var detail =
            !observed.IsPossible ? $"A value lies so far into a tail of {model.Family.Name} or its baseline that it has no probability in double precision. Check the units and the baseline."
            : data.FailureCount == 0 && problem.Models.Length > 1 ? "Nothing failed, so this side has no estimate. Give at least one failure, or fix all of its parameters."
            : data.FailureCount == 0 ? $"Nothing failed, so {shape} cannot be estimated. Give {shape} under 'fixed' to get a bound from the time run, or add failures."
            : observed.Failures.Count + observed.Between.Count + observed.Right.Count == 0 ? "Every unit had failed by its first inspection, so the likelihood has no maximum. Add units that were seen working."
            : data.Intervals.Count == 0 && data.Failures.Min() == data.Failures.Max() && data.Duration == data.Failures[0] && model.ShapeIsFree
                ? FormattableString.Invariant($"Every failure is at {data.Failures[0]} and no unit ran longer, so the likelihood grows without bound and {shape} has no estimate. Add a failure at another time{fixShape}.")
            : $"The {(problem.Likelihood.Fits[sample].IsFinite ? "product of spacings" : "likelihood")} of {model.Family.Name} has no single finite maximum for these data: they are too few, too close together, or unlike the family. Add data, try another family{fixShape}.";

        var field = request.SampleOf(sample).IsGrouped ? "groups" : data.Failures.Count == 0 && data.Intervals.Count > 0 ? "intervals" : "failures";
        return new($"{problem.Question.PathOf(sample)}/sample/{field}", detail);
    }
}
