using Lifebound.Domain;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Families;
using Lifebound.Inference.Intervals;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Studies;

/// <summary>A study request in the engine's terms.</summary>
internal sealed class StudySetup
{
    /// <summary>More draws or resamples than these would not move a coverage by as much as its own error.</summary>
    private const int VerifyDraws = 4096, VerifyResamples = 1000;

    private readonly Question question;
    private readonly DataTraits[] traits;

    public StudySetup(StudyRequest request)
    {
        var pair = request as StressStrengthStudyRequest;
        Population[] populations = pair is null ? [((LifetimeStudyRequest)request).Population] : [pair.Strength, pair.Stress];
        question = pair is null
            ? Problems.Ask(ModelOf(populations[0]), request.Options)
            : Problems.Ask(ModelOf(pair.Strength), ModelOf(pair.Stress), pair.System, pair.CommonShape, request.Options);
        Member[] truths = [.. populations.Select(population => FamilyCatalog.MemberOf(population.Truth))];
        traits = [.. populations.Select((population, i) => TraitsOf(population.Design, truths[i]))];
        var isNested = pair is { Nested: true };
        var failures = isNested ? (traits[0].Failures + 1) * traits[1].Failures : traits.Sum(each => each.Failures);
        Study = new(
            question, truths, [double.NegativeInfinity], [.. populations.Select(population => SamplePlan.Of(population.Design))],
            isNested, request.Replications, failures);
    }

    public Study Study { get; }

    /// <summary>The study that <c>verify</c> asks for: the same question at the fit, under the sample's own plan.</summary>
    public static Study Verifying(Problem problem, Verification verify)
    {
        var (options, fits) = (problem.Question.Options, problem.Estimates.Fits);
        var least = (int)Math.Min(100 / options.Levels.Min(level => Math.Min(level, 1 - level)), int.MaxValue);
        options = options with { Draws = Math.Min(options.Draws, Math.Max(VerifyDraws, least)), Resamples = Math.Min(options.Resamples, Math.Max(VerifyResamples, least / 2)) };
        return new(
            problem.Question with { Options = options }, [.. fits.Select((fit, i) => fit.MemberOf(problem.Models[i]))], [.. fits.Select(fit => fit.LeastLogShape)],
            problem.Plans, isNested: false, verify.Replications, problem.Traits.Sum(each => each.Failures));
    }

    /// <summary>The methods that no sample of this design could use. Those that only some samples cannot are counted as unusable.</summary>
    public List<Fault> Refusals()
    {
        var faults = Intervals.Refusals.OfMethods(question, (method, measure) => MethodRules.Obstacle(method, question, traits, measure));
        foreach (var (sample, each) in traits.Index())
        {
            var model = question.Models[sample];
            if (each.Failures > MethodRules.MostSimulated)
            {
                faults.Add(new($"{question.PathOf(sample)}/design", $"The design gives more than {MethodRules.MostSimulated:F0} failures for each sample, too many to simulate. Use fewer units."));
            }
            else if (model is { ShapeIsFree: true, RateIsFree: true } && each is { Failures: < 2, IsFailureCensored: true } && !question.CommonShape)
            {
                faults.Add(new($"{question.PathOf(sample)}/design", $"The design ends at its first failure, from which two parameters cannot be estimated. Plan more failures, or list {model.Family.ShapeParameter?.Name} under 'known'."));
            }
        }
        return faults;
    }

    public StudyResult Summarize(IEnumerable<StudyTally> chunks)
    {
        var (rows, designs) = Study.Summarize(chunks);
        var warnings = new WarningLog();
        foreach (var method in rows.Where(row => row.Unusable > 0).GroupBy(row => row.Method))
        {
            warnings.Add(WarningCodes.UnusableReplications, $"Up to {method.Max(row => row.Unusable)} of {Study.Replications} replications gave no {method.Key.Name()} interval, for want of failures or of a finite fit. Its figures are those of the others.");
        }
        var result = new StudyResult(Study.Replications, rows, warnings.All);
        return designs is [var strength, var stress] ? result with { Strength = strength, Stress = stress } : result with { Design = designs[0] };
    }

    private static Model ModelOf(Population population)
    {
        var known = FamilyCatalog.Bind(population.Truth).Parameters.Where(parameter => parameter.Role == ParameterRole.Constant).Select(parameter => parameter.Name);
        return new(population.Truth.Family)
        {
            Fixed = known.Union(population.Known).ToDictionary(name => name, name => population.Truth.Parameters[name]),
            Baseline = population.Truth.Baseline,
            Priors = population.Priors,
        };
    }

    /// <summary>Those of a typical sample.</summary>
    private static DataTraits TraitsOf(Design design, in Member truth)
    {
        var schedule = Schedule.Of(design.Plan);
        var most = Math.Min(schedule.Units, schedule.MostFailures);
        var expected = schedule.Timed is [var end] ? Math.Max(schedule.Units * truth.Cdf(end.At, out _).First, Math.Max(schedule.LeastFailures, 2)) : most;
        return new(
            design.Groups * Math.Min(most, expected), design.Groups * schedule.Units, HasIntervals: false,
            HasWithdrawals: most < schedule.Units || !schedule.IsFailureCensored, HasSpacing: most > 1, schedule.IsFailureCensored, !schedule.IsFailureCensored);
    }
}
