using Lifebound.Domain.Models;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Models;

/// <summary>
/// Any model: terms, modes, late entry or an extension. It is fitted by Newton's method in all its coordinates.
/// </summary>
internal sealed class GeneralModel(Specification specification, LifeData[] data, TestDesign[] designs)
    : FittedModel(specification, data, designs)
{
    /// <summary>An extension that gains less log-likelihood than this is at its edge.</summary>
    private const double LeastGain = 1e-6;

    private GeneralFit? peak;
    private GeneralFit? source;
    private Draw? estimate;

    public override Draw Estimate => estimate ?? throw new InvalidOperationException("The model has not been fitted.");

    /// <summary>
    /// A mixture at its edge has no direction away from it, so its limits are those of the plain family.
    /// </summary>
    public override GeneralFit Peak =>
        (IsOneComponent ? Plain : peak) ?? throw new InvalidOperationException("The model has not been fitted.");

    public override Estimator Estimator =>
        source == peak || IsAtEdge ? Estimator.MaximumLikelihood : Estimator.MaximumSpacing;

    /// <summary>For an extension: the fit of the family without it.</summary>
    public GeneralFit? Plain { get; private set; }

    /// <summary>Whether the extension adds nothing, so that the estimate is the plain family's.</summary>
    public bool IsAtEdge { get; private set; }

    /// <summary>
    /// Whether the likelihood keeps rising in some direction, as for a level at which nothing failed.
    /// </summary>
    public bool HasEndlessDirection => Array.Exists(Peak.Directions, GeneralFit.IsEndless);

    /// <summary>The extension's own fit, at its edge or not.</summary>
    public GeneralFit Extended => peak!;

    private bool IsOneComponent => IsAtEdge && Structure.Extension == Extension.Mixture;

    public override CancellationToken Cancellation
    {
        get => base.Cancellation;
        set
        {
            base.Cancellation = value;
            foreach (var fit in new[] { peak, source, Plain }.OfType<GeneralFit>())
            {
                fit.Likelihood.Cancellation = value;
            }
        }
    }

    public override double LogLikelihood(int sample)
    {
        if (Structure.SampleCount > 1)
        {
            var own = ComponentTerms.Of(Peak.Likelihood.Frames[sample]);
            own.Load(Peak.Samples[sample]);
            return own.Add(Peak.Point, [], []).Sum() + Data[sample].LogLikelihoodOffset;
        }

        if (source == peak || IsAtEdge)
        {
            return source!.Value + Data[0].LogLikelihoodOffset;
        }

        var point = new Vec[Peak.Likelihood.Size];
        Peak.Likelihood.Locate(Estimate, point);
        return Peak.Likelihood.At(point).First + Data[0].LogLikelihoodOffset;
    }

    public override double[] Gradient(DrawFunction function) =>
        source!.Gradient(IsAtEdge ? plain => function(Extend(plain)) : function);

    public override bool IsRegular(Estimand estimand) =>
        Identifies(estimand) && !(estimand.Parameter is { } parameter && IsOnEdge(parameter));

    public override bool Identifies(Estimand estimand)
    {
        if (IsOneComponent && estimand.Parameter?.Component == 1)
        {
            return false;
        }

        if (!Array.Exists(source!.Directions, GeneralFit.IsEndless)
            || (estimand.Parameter is { } parameter && IsOnEdge(parameter)))
        {
            return true;
        }

        var gradient = Gradient(draw => estimand.Range.Link(estimand.At(draw)));
        var parts = gradient
            .Zip(source.Directions)
            .ToLookup(pair => GeneralFit.IsEndless(pair.Second), pair => Math.Abs(pair.First));
        return parts[true].Sum() <= 10 * parts[false].Sum();
    }

    public override Estimand OverPeak(Estimand estimand) =>
        !IsOneComponent ? estimand
        : estimand is Prediction prediction ? new PredictionAtEdge(prediction, Extend)
        : new EstimandAtEdge(estimand, Extend);

    public override string? WhyUndefined(Estimand estimand) =>
        Structure.Extension switch
        {
            Extension.Mixture when IsAtEdge && estimand.Parameter is { Component: not 0 } =>
                "The best proper fit has one component, so there is no second and no fraction to estimate.",
            Extension.LimitedPopulation when estimand.Quantity.Kind == QuantityKind.Mean && IsAtEdge =>
                "Some units of a limited population may never fail, and it then has no mean life. "
                    + "Leave out the extension for that of the plain family.",
            Extension.LimitedPopulation when estimand.Quantity.Kind == QuantityKind.Mean =>
                "Some units of a limited population never fail, so it has no mean life.",
            Extension.LimitedPopulation when estimand.Quantity.Probability >= Estimate.Extras[0].First =>
                InvariantText.Of(
                    $"Only a fraction {Estimate.Extras[0].First:G3} of the units is estimated ever to fail, so "
                        + $"the share {estimand.Quantity.Probability} is never reached."),
            _ => estimand.WhyUndefined(this),
        };

    public override double Ceiling(Estimand estimand) =>
        Structure.Extension == Extension.Threshold && estimand.Parameter is { Component: null }
            ? Extended.Likelihood.FirstFailure.First
            : double.PositiveInfinity;

    public override IRefits NewRefits() => new GeneralRefits(this);

    public override void Describe(int sample, WarningLog warnings)
    {
        var family = Structure.Components[0].Family.Name;
        if (IsAtEdge)
        {
            var edge = Structure.Extension switch
            {
                Extension.Threshold => "no threshold",
                Extension.LimitedPopulation => "a fraction of 1, so that every unit can fail",
                _ => "one component",
            };
            warnings.Add(
                WarningCodes.FitAtEdge,
                $"The best proper fit has {edge}, and the estimates are those of plain {family}. "
                    + $"Leave out the extension unless you know that it is real.");
        }
        else if (source != peak && Specification.Options.Estimator == Estimator.MaximumLikelihood)
        {
            warnings.Add(
                WarningCodes.SpacingFit,
                $"The likelihood grows without bound as the threshold nears the first failure, as it does for a "
                    + $"shape under 1. The estimates are by maximum spacing, and the limits by a likelihood in which "
                    + $"the first failure is rounded.");
        }

        foreach (var (index, component) in Structure.Components.Index().Where(each => each.Item.Sample == sample))
        {
            if (double.IsFinite(Estimate.LeastLogShapes[index]))
            {
                warnings.Add(
                    WarningCodes.FitAtEdge,
                    $"The best fit is the limit {component.Prefix}{component.Family.ShapeParameter?.Name} = 0, "
                        + $"where {component.Family.Name} becomes {component.Family.Limit}. "
                        + $"Estimates come from that distribution.");
            }
        }

        if (Structure.Modes.Length > 1)
        {
            warnings.Add(
                WarningCodes.IndependentModes,
                $"The failure modes are taken as independent, which the data cannot show. "
                    + $"It matters most for one mode alone, or with modes designed out: "
                    + $"if one mode hastens another, those figures are off.");
        }
    }

    protected override int? FitData()
    {
        IsAtEdge = false;
        source = peak = GeneralFit.Of(Structure, Data, Cancellation);
        for (var i = 0; i < Data.Length; i++)
        {
            Traits[i] = DataTraits.Of(Data[i], Data[i].Suspensions.Count > 0) with
            {
                FailuresPerParameter = FailuresPerParameter(i),
            };
        }

        if (!Estimability.Of(Structure, peak.Samples).Any)
        {
            return Structure.Components.First(component =>
                    Estimability.DefectOf(Structure, component, peak.Samples[component.Sample], out _).First > 0)
                .Sample;
        }

        if (Structure.Extension is not null)
        {
            ChooseSource();
        }

        estimate = IsAtEdge ? Extend(source.DrawAt(source.Point)) : source.DrawAt(source.Point);
        foreach (var (index, frame) in source.Likelihood.Frames.Index())
        {
            if (frame.ShapeIndex >= 0
                && frame.Component.Model.HasLimit
                && source.Point[frame.ShapeIndex].First < frame.Range.Start - 11)
            {
                estimate.LeastLogShapes[index] = source.Point[frame.ShapeIndex].First;
            }
        }

        return HasPeak(source) ? null : 0;
    }

    /// <summary>
    /// The product of spacings is the likelihood of the gaps between failures. Tied failures share their gap.
    /// </summary>
    private static LifeData Spacings(LifeData data)
    {
        var ties = data.Failures.CountBy(time => time).OrderBy(tie => tie.Key).ToArray();
        var gaps = ties.Select(
            (tie, i) => new UnitRow(i == 0 ? double.NegativeInfinity : ties[i - 1].Key, tie.Key, tie.Value, Label.None)
        );
        return LifeData.Of([
            .. gaps,
            new(ties[^1].Key, double.PositiveInfinity, 1, Label.None),
            .. data.Rows.Where(row => !row.IsExact),
        ]);
    }

    /// <summary>A shape that ran off towards a point mass or an endless spread leaves no estimate.</summary>
    private bool HasPeak(GeneralFit fit) =>
        fit.HasConverged
        && fit.Likelihood.Frames.Index()
            .All(each =>
            {
                var shape = each.Item.ShapeIndex;
                if (shape < 0 || each.Item.Component.Family.Limit is not null)
                {
                    return true;
                }

                var coordinate = fit.Likelihood.Coordinates[shape];
                var value = fit.Point[shape].First;
                return value > coordinate.Lower
                    && value < coordinate.Upper
                    && (fit.ErrorOf(shape) < 100 || (Structure.Extension == Extension.Mixture && fit == peak));
            });

    private void ChooseSource()
    {
        var extra = Peak.Likelihood.ExtraIndex;
        Plain = GeneralFit.Of(Structure.WithoutExtension(), Data, Cancellation);
        if (extra < 0)
        {
            return;
        }

        var wantsSpacings = Specification.Options.Estimator == Estimator.MaximumSpacing;
        if (Structure.Extension == Extension.Threshold
            && (wantsSpacings || Peak.Point[extra].First >= ExtensionSearch.AtCeiling)
            && Data[0].Failures.Count > 0)
        {
            // With late entry the spacings have no meaning, and the rounded first failure bounds the likelihood
            // instead.
            source = Data[0].HasLateEntry ? peak : GeneralFit.Of(Structure, [Spacings(Data[0])], Cancellation);
            IsAtEdge = source!.Point[extra].First < -12;
        }
        else
        {
            IsAtEdge = Peak.HasNoProperPeak || !(Peak.Value > Plain.Value + LeastGain);
        }

        source = IsAtEdge ? Plain : source;
    }

    /// <summary>The plain family as the edge of its extension.</summary>
    private Draw Extend(Draw plain)
    {
        var draw = Structure.NewDraw();
        Array.Fill(draw.Lives, plain.Lives[0]);
        draw.Future = plain.Future;
        draw.Extras[0] = Structure.Extension == Extension.Threshold ? 0 : 1;
        return draw;
    }

    private bool IsOnEdge(ModelParameter parameter) =>
        parameter.Component is { } component
            ? double.IsFinite(Estimate.LeastLogShapes[component])
                && !Support.Positive.Contains(parameter.At(Estimate).First)
            : IsAtEdge;

    private double FailuresPerParameter(int sample)
    {
        var data = Data[sample];
        var cells = Structure.Cells;
        var parameters = Math.Max(
            2,
            Structure.Components.Max(component => component.SlopeCount + 2) + (Structure.Extension is null ? 0 : 8));
        int[] categories =
        [
            .. Enumerable.Range(0, cells.Variables.Length).Where(variable => cells.Variables[variable].IsCategory),
        ];
        var least = 2 * DataTraits.Of(data, hasSuspensions: false).FailuresPerParameter / parameters;
        if (Structure.Modes.Length + categories.Length == 0)
        {
            return least;
        }

        var failed = data.Rows.Where(row => !row.IsSuspended);
        double Fewest(int kinds, Func<UnitRow, int> kind)
        {
            var counts = new double[kinds];
            foreach (var row in failed)
            {
                counts[kind(row)] += row.Count;
            }

            return counts.Min();
        }

        least = Math.Min(least, Fewest(Math.Max(Structure.Modes.Length, 1), row => row.Label.Mode) / parameters);
        return categories
            .Select(variable => Fewest(cells.LevelsOf(variable).Count, row => (int)cells[row.Label.Cell][variable]) / 2)
            .Append(least)
            .Min();
    }
}
