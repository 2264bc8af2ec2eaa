using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Lives;

/// <summary>What samples of lives allow under a model, and what they cost.</summary>
internal sealed class LifeTraits(LifeStructure structure, DataTraits[] samples)
    : ModelTraits(samples.Sum(each => each.Failures), structure.Parameters.Length), IShapeTraits
{
    public LifeStructure Structure => structure;

    public DataTraits[] Samples => samples;

    public bool HasShapeProfile => structure.IsPlain && !Array.Exists(samples, each => each.HasLateEntry);

    public override string Name => string.Join(" and ", structure.Models.Select(model => model.Family.Name).Distinct());

    public override string UnsureLimit => "A limit that rests on units of which none failed";

    public override int SampleCount => samples.Length;

    public override double Cost => Enumerable.Range(0, samples.Length)
        .Max(sample => RowCost(structure.Side(sample).Source, samples[sample].HasIntervals));

    public override bool IsTooLargeToReplay =>
        InAnySample((_, traits) => traits.Failures > MostSimulated ? "" : null) is not null;

    public override string? WhyNoEstimate => InAnySample((model, traits) =>
        traits.Failures == 0 && model.RateIsFree ? "it needs at least one failure" : null);

    public override string? WhyNoTruth =>
        WhyNoEstimate is null ? null : "nothing failed, so there is no fitted model to simulate from";

    public override bool HasOtherEstimators => true;

    public override bool HasSoundPrior =>
        structure is { IsLinear: true, Modes.Length: <= 1 }
        && !Array.Exists(samples, each => each.HasIntervals || each.HasLateEntry);

    /// <summary>What a row costs to fit, against one of a Weibull.</summary>
    public static double RowCost(Model model, bool hasIntervals)
    {
        var own = model.Modes?.Values.Sum(mode => RowCost(mode with { Terms = mode.Terms ?? model.Terms }, false))
            ?? FamilyCatalog.Find(model.Family) switch
            {
                { Standard.UsesShape: true } => 12,
                { IsRegular: false } => 14,
                { } family when !Component.TakesTerms(family) => 7,
                { Standard.ExposureSign: 0 } => 1.5,
                _ => 1,
            };
        var terms = 1 + (Math.Pow(model.Terms?.Count ?? 0, 2) / 8);

        // Only location-scale families with exact times have their extensions' derivatives written out.
        var isWrittenOut = own < 2 && !hasIntervals && model.Terms is null;
        var whole = LifeExtension.Of(model.Extension)?.Cost is { } cost ? (isWrittenOut ? cost.Own : cost.Dual) : 1;
        return own * terms * whole * (hasIntervals ? 2 : 1);
    }

    /// <summary>What the exact likelihood costs against that, where intervals tie modes together.</summary>
    public static double TangleCost(Model model, bool hasIntervals) =>
        hasIntervals && model.Modes is { Count: > 1 and var modes } ? 10 * modes : 1;

    public bool IsFailureCensored(Estimand estimand) =>
        estimand.Sample is { } sample && !structure.CommonShape
            ? samples[sample].IsFailureCensored
            : Array.TrueForAll(samples, each => each.IsFailureCensored);

    public string? InAnySample(Func<BoundModel, DataTraits, string?> obstacle)
    {
        for (var i = 0; i < samples.Length; i++)
        {
            var model = structure.Models[i];
            var hasSpacing = samples[i].HasSpacing || (structure.CommonShape && samples[^(i + 1)].HasSpacing);
            if ((!structure.IsPlain || model.FreeParameters.Count > 0)
                && obstacle(model, samples[i] with { HasSpacing = hasSpacing }) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    public override double EventsPerParameter(Estimand estimand) => samples
        .Select((each, i) => each.Units > 0 && estimand.DependsOn(i) ? each.FailuresPerParameter : double.MaxValue)
        .Min();

    public override string? WhyNoProfile(Estimand estimand) =>
        estimand.Sample is null
        && !structure.CommonShape
        && Array.TrueForAll(structure.Models, model => model is { ShapeIsFree: true, RateIsFree: false })
            ? "it needs a free rate or scale on at least one side"
            : WhyNoEstimate;

    public override string? WhyNoRefits(Resampling resampling) =>
        structure.Extension is not null
            ? "the refits of an extension can run to a spike or an edge, where the bootstrap fails"
            : WhyNoEstimate ?? InAnySample((_, traits) =>
                (resampling == Resampling.Nonparametric || traits.HasIntervals ? traits.Units : traits.Failures)
                > MostSimulated ? TooLargeToResample : null);

    public override string? WhyNoPosterior(Method method) =>
        method == Method.Jeffreys
            ? (samples.Length > 1 ? "it is for one sample" : null)
            : WhyNoEstimate ?? (HasShapeProfile || structure.IsLinear
                ? null
                : "with terms, modes or late entry it is for location-scale families, and it takes no extension");

    /// <summary>Lawless's conditional limits, and their like with the shape known.</summary>
    public override bool IsConditional(Estimand estimand)
    {
        if (!IsFailureCensored(estimand) || structure.Modes.Length > 0 || structure.Extension is not null)
        {
            return false;
        }

        if (structure.CommonShape || estimand.Sample is not { } sample || structure.HasTerms)
        {
            return estimand.IsEquivariant
                && structure.IsLinear
                && structure.Components.All(each => each.LocationIsFree);
        }

        var model = structure.Models[sample];
        return model.RateIsFree
            && (model.ShapeIsFree
                ? model.Family.IsLocationScale && estimand.IsEquivariant
                : estimand.Quantity.Kind is not (QuantityKind.RemainingLife or QuantityKind.FailureCount));
    }
}
