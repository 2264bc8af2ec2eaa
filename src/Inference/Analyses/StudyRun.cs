using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Simulation;
using Lifebound.Inference.Studies;

namespace Lifebound.Inference.Analyses;

/// <summary>A study request that has passed every check, in the engine's terms.</summary>
internal sealed class StudyRun
{
    private readonly Study study;

    /// <exception cref="RefusedException">The request has faults.</exception>
    public StudyRun(StudyRequest request)
    {
        Binding.Refuse(RequestChecks.Check(request));
        var pair = request as StressStrengthStudyRequest;
        (LifeStructure Structure, Draw Truth, TestDesign Design)[] sides = pair is null
            ? [Binding.Read(((LifetimeStudyRequest)request).Population, "")]
            : [Binding.Read(pair.Strength, "/strength"), Binding.Read(pair.Stress, "/stress")];
        var (structure, truth, _) = sides[0];
        if (pair is not null)
        {
            structure = LifeStructure.Of(sides[0].Structure.Source, sides[1].Structure.Source, pair.CommonShape);
            truth = new([.. sides[0].Truth.Values, .. sides[1].Truth.Values]);
        }

        var faults = new FaultList();
        var estimands = QuantityCatalog.Bind(request.Options.Quantities, structure, pair?.System, faults);
        var specification = new Specification(estimands, request.Options);
        Binding.Refuse(faults.ToList());
        var designs = Array.ConvertAll(sides, side => side.Design);
        var samples = Array.ConvertAll(sides, side => TraitsOf(side.Design, side.Structure, side.Truth));
        var typical = pair is { Nested: true }
            ? new LifeTraits(structure, samples) { Events = (samples[0].Failures + 1) * samples[1].Failures }
            : new LifeTraits(structure, samples);
        Binding.Refuse(RefusalsOf(specification, typical, designs));
        var empty = Array.ConvertAll(sides, _ => new LifeData());
        var model = LifeModel.Of(specification, structure, empty, designs, samples.Any(each => each.HasLateEntry));
        model.IsNested = pair is { Nested: true };
        study = new(specification, model, truth, typical, request.Replications);
    }

    /// <summary>Why the model cannot be tested under this design, if it cannot.</summary>
    public static Fault? OfEndlessTest(LifeStructure structure, TestDesign design, string path) =>
        structure.Extension is { HasSurvivors: true }
        && Array.Exists(design.Cohorts, cohort => double.IsPositiveInfinity(cohort.End) || cohort.LeastFailures > 0)
            ? new(
                $"{path}/design",
                "Some units of a limited population never fail, so a test that waits for failures may never "
                    + "end. Give the design an end time.")
            : null;

    public ChunkedRun<StudyResult> Split() =>
        new(
            study.ChunkCount,
            study.Replications,
            (chunk, run) => study.RunChunk(chunk, run).ToBytes(),
            (chunks, _) => Summarize(chunks.Select(StudyTally.FromBytes)));

    /// <summary>
    /// The methods that no sample of this design could use. Those that only some samples cannot are counted as
    /// unusable.
    /// </summary>
    private static List<Fault> RefusalsOf(Specification specification, LifeTraits typical, TestDesign[] designs)
    {
        var faults = Refusals.OfEstimator(specification.Options.Estimator, typical.Samples) is { } fault
            ? [fault]
            : MethodRefusals.Of(specification, typical);
        foreach (var (sample, traits) in typical.Samples.Index())
        {
            var model = typical.Structure.Models[sample];
            var path = typical.Structure.PathOf(sample);
            if (traits.Failures > ModelTraits.MostSimulated)
            {
                faults.Add(
                    new(
                        $"{path}/design",
                        $"The design gives more than {ModelTraits.MostSimulated:F0} failures for each sample, "
                            + $"too many to simulate. Use fewer units."));
            }
            else if (model is { ShapeIsFree: true, RateIsFree: true }
                && traits is { Failures: < 2, IsFailureCensored: true }
                && !typical.Structure.CommonShape)
            {
                faults.Add(
                    new(
                        $"{path}/design",
                        $"The design ends at its first failure, from which two parameters cannot be estimated. "
                            + $"Plan more failures, or list {model.Family.ShapeParameter?.Name} under 'known'."));
            }
            else if (OfEndlessTest(typical.Structure, designs[sample], path) is { } endless)
            {
                faults.Add(endless);
            }
        }

        return faults;
    }

    /// <summary>Those of a typical sample.</summary>
    private static DataTraits TraitsOf(TestDesign design, LifeStructure structure, Draw truth)
    {
        var cohorts = design.Cohorts;
        var failures = cohorts
            .GroupBy(cohort => cohort with { Group = 0 })
            .Sum(alike =>
            {
                var most = Math.Min(alike.Key.Units, alike.Key.MostFailures);
                var expected = double.IsFinite(alike.Key.End)
                    ? alike.Key.ExpectedFailures(structure.PopulationsOf(0)(alike.Key.Cell), truth).First
                    : most;
                return alike.Count() * Math.Min(most, Math.Max(expected, 2));
            });
        var endsAtFailures = Array.TrueForAll(cohorts, cohort => cohort.EndsAtAFailure);
        return new(
            failures,
            cohorts.Sum(cohort => cohort.Units),
            HasIntervals: Array.Exists(cohorts, cohort => !cohort.IsWatched),
            HasSuspensions: !endsAtFailures || Array.Exists(cohorts, cohort => cohort.MostFailures < cohort.Units),
            HasSpacing: Array.Exists(cohorts, cohort => Math.Min(cohort.Units, cohort.MostFailures) > 1),
            Array.TrueForAll(cohorts, cohort => cohort.IsFailureCensored),
            HasTimedEnd: !endsAtFailures)
        {
            Groups = cohorts.Length,
            HasLateEntry = Array.Exists(cohorts, cohort => cohort.EnteredLate),
        };
    }

    private StudyResult Summarize(IEnumerable<StudyTally> chunks)
    {
        var (rows, designs) = study.Summarize(chunks);
        var warnings = new WarningLog();
        foreach (var method in rows.Where(row => row.Unusable > 0).GroupBy(row => row.Method))
        {
            warnings.Add(
                WarningCodes.UnusableReplications,
                $"Up to {method.Max(row => row.Unusable)} of {study.Replications} replications gave no "
                    + $"{method.Key.Name()} interval, for want of failures or of a finite fit. "
                    + $"Its figures are those of the others.");
        }

        var result = new StudyResult(study.Replications, rows, warnings.All);
        return designs is [var strength, var stress]
            ? result with { Strength = strength, Stress = stress }
            : result with { Design = designs[0] };
    }
}
