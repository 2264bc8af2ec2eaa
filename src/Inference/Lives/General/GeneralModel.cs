using Lifebound.Domain;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Models;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>A model with terms, modes or late entry. It is fitted by Newton's method in all its coordinates.</summary>
internal class GeneralModel(Specification specification, LifeStructure structure, LifeData[] data, TestDesign[] designs)
    : LifeModel(specification, structure, data, designs)
{
    /// <summary>A shape whose logarithm lies this far below its natural size is at its family's limit.</summary>
    private const double AtLimit = 11;

    /// <summary>A fit that loses less log-likelihood than this is within a third of a standard error.</summary>
    private const double NearLoss = 0.05;

    private LifePeak? own;
    private LifePeak? working;
    private Draw? estimate;

    public override Draw Estimate => estimate ?? throw new InvalidOperationException("The model has no fit.");

    public override LifePeak Peak => Own;

    /// <summary>
    /// Where intervals are narrow, the modes' own likelihoods fit as well as the whole, and far sooner.
    /// </summary>
    public override Peak WorkingPeak => working ??=
        Own.Apart is { HasConverged: true } apart && Own.Likelihood.At(apart.Point).First > Own.Value - NearLoss
            ? apart
            : Peak;

    public override CancellationToken Cancellation
    {
        get => base.Cancellation;
        set
        {
            base.Cancellation = value;
            own?.Likelihood.Cancellation = value;
            own?.Apart?.Likelihood.Cancellation = value;
        }
    }

    /// <summary>The peak of this model's own likelihood.</summary>
    protected LifePeak Own => own ?? throw new InvalidOperationException("The model has not been fitted.");

    /// <summary>The peak that gives the estimate.</summary>
    protected virtual LifePeak Source => Own;

    public override double LogLikelihood(int sample) =>
        Data[sample].LogLikelihoodOffset
        + (Data.Length == 1 ? Source.Value : Own.Parts[sample].At(Own.PointOf(sample, Own.Point)).First);

    public override double[] Gradient(DrawFunction function) => Source.Gradient(draw => function(FromSource(draw)));

    public override bool IsRegular(Estimand estimand) => Identifies(estimand) && !IsOnEdge(estimand.Parameter);

    public override bool Identifies(Estimand estimand) =>
        IsOnEdge(estimand.Parameter) || Source.Identifies(draw => estimand.Range.Link(estimand.At(FromSource(draw))));

    public override Fault WhyUnfitted(Sample[] samples) => MissingEstimate.Of(this, samples);

    public override void Describe(int sample, WarningLog warnings)
    {
        foreach (var component in Structure.Components.Where(each => each.Sample == sample && IsAtLimit(each)))
        {
            var family = component.Family;
            warnings.Add(
                WarningCodes.FitAtEdge,
                $"The best fit is the limit {component.Prefix}{family.ShapeParameter?.Name} = 0, where {family.Name} "
                    + $"becomes {family.Limit}. Estimates come from that distribution.");
        }

        if (Structure.Modes.Length > 1)
        {
            warnings.Add(
                WarningCodes.IndependentModes,
                $"The failure modes are taken as independent, which the data cannot show. It matters most for one "
                    + $"mode alone, or with modes designed out: if one mode hastens another, those figures are off.");
        }
    }

    protected override int? FitData()
    {
        own = LifePeak.Of(Structure, this);
        working = null;
        for (var i = 0; i < Data.Length; i++)
        {
            var traits = DataTraits.Of(Data[i], Data[i].Suspensions.Count > 0);
            Samples[i] = traits with { FailuresPerParameter = FailuresPerParameter(Data[i], traits) };
        }

        if (!own.Likelihood.Estimable().Any)
        {
            return Array.FindIndex(own.Parts, part => !part.Estimable().Any);
        }

        var isProper = ChooseSource();
        estimate = FromSource(Source.ToDraw());
        foreach (var (sample, part) in Source.Parts.Index())
        {
            var point = Source.PointOf(sample, Source.Point);
            foreach (var (i, frame) in part.Frames.Index().Where(each => each.Item.Component.Model.HasLimit))
            {
                if (frame.ShapeIndex >= 0 && point[frame.ShapeIndex].First < frame.Range.Start - AtLimit)
                {
                    estimate[Structure.Components[sample + i].Slot.LeastLogShape] = point[frame.ShapeIndex];
                }
            }
        }

        return isProper ? null : 0;
    }

    /// <summary>Settles <see cref="Source"/>, and returns whether that is a proper peak.</summary>
    protected virtual bool ChooseSource() => Own.IsProper();

    /// <summary>A draw of <see cref="Source"/> as one of this model.</summary>
    protected virtual Draw FromSource(Draw draw) => draw;

    protected virtual bool IsOnEdge(ModelParameter? parameter) =>
        parameter?.Component is { } component
        && IsAtLimit(Structure.Components[component])
        && !Support.Positive.Contains(parameter.At(Estimate).First);

    private bool IsAtLimit(Component component) => double.IsFinite(Estimate[component.Slot.LeastLogShape].First);

    /// <summary>An extension counts as many parameters, since its likelihood is slow to become normal.</summary>
    private double FailuresPerParameter(LifeData data, in DataTraits traits)
    {
        var cells = Structure.Cells;
        var parameters = Structure.Components.Max(each => each.SlopeCount + 2) + (Structure.Extension is null ? 0 : 8);
        double Fewest(int kinds, Func<UnitRow, int> kind)
        {
            var counts = new double[kinds];
            foreach (var row in data.Rows.Where(row => !row.IsSuspended))
            {
                counts[kind(row)] += row.Count;
            }

            return counts.Min();
        }

        var modes = Structure.Modes.Length;
        var byMode = modes > 0 ? Fewest(modes, row => row.Label.Mode) : traits.Failures;
        return Enumerable.Range(0, cells.Variables.Length)
            .Where(variable => cells.Variables[variable].IsCategory)
            .Select(variable => Fewest(cells.LevelsOf(variable).Count, row => (int)cells[row.Label.Cell][variable]) / 2)
            .Append(Math.Min(2 * traits.FailuresPerParameter, byMode) / parameters)
            .Min();
    }
}
