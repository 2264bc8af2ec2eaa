using Lifebound.Domain.Models;
using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Fitting;

/// <summary>
/// A model to be fitted, with its family looked up. Fits work in two coordinates that suit any units: t = ln λ, and
/// the intercept m = b + h(anchor), which is the standardized value at a point of the data.
/// </summary>
internal sealed class BoundModel
{
    public BoundModel(Model model)
    {
        Source = model;
        Family = FamilyCatalog.Bind(model);
        var shapeName = Family.ShapeParameter?.Name;
        FixedLogShape =
            shapeName is null ? 0
            : model.Fixed.TryGetValue(shapeName, out var shape) ? Math.Log(shape)
            : null;
        FixedRate = model.Fixed.TryGetValue(Family.RateParameter.Name, out var rate) ? rate : null;
        ShapePrior = shapeName is null ? null : model.Priors.GetValueOrDefault(shapeName) as GammaPrior;
        RatePrior = model.Priors.GetValueOrDefault(Family.RateParameter.Name);
        FreeParameters =
        [
            .. Family.Parameters.Where(parameter =>
                parameter.Role != ParameterRole.Constant && !model.Fixed.ContainsKey(parameter.Name)),
        ];
    }

    public Model Source { get; }

    public Family Family { get; }

    public double? FixedLogShape { get; }

    public double? FixedRate { get; }

    public GammaPrior? ShapePrior { get; }

    public Prior? RatePrior { get; }

    public IReadOnlyList<Parameter> FreeParameters { get; }

    public bool ShapeIsFree => FixedLogShape is null;

    public bool RateIsFree => FixedRate is null;

    /// <summary>
    /// Whether λ → 0 is an ordinary point. A fixed rate that would have to move with λ rules that out.
    /// </summary>
    public bool HasLimit =>
        Family.Limit is not null && (RateIsFree || Family.RateLine(Shape.FromLog(1)).Intercept.First == 0);

    /// <summary>
    /// Whether the other has the same family, constants and baseline, so that one shape means the same in both.
    /// </summary>
    public bool SharesFamilyWith(BoundModel other) =>
        Family.Name == other.Family.Name
        && Distribution.AreSame(Source.Baseline, other.Source.Baseline)
        && Family.Parameters.All(parameter =>
            parameter.Role != ParameterRole.Constant
            || Source.Fixed[parameter.Name] == other.Source.Fixed[parameter.Name]);

    public LifeDistribution DistributionAt(in Shape shape, in Vec intercept, in Vec anchor) =>
        new(Family, shape, OffsetAt(shape, intercept, anchor));

    [System.Runtime.CompilerServices.MethodImpl(Inline)]
    public Vec OffsetAt(in Shape shape, in Vec intercept, in Vec anchor) =>
        FixedRate is { } rate ? Family.OffsetFor(shape, rate) : intercept - Family.Transform(anchor, shape);
}
