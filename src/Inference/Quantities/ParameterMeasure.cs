using Lifebound.Domain.Quantities;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Laws;

namespace Lifebound.Inference.Quantities;

internal sealed class ParameterMeasure(Quantity quantity, int sample, BoundModel model, Parameter parameter)
    : Measure(quantity, parameter.IsLocation ? Support.Real : Support.Positive)
{
    private readonly double? known = model.Source.Fixed.TryGetValue(parameter.Name, out var value) ? value : null;

    public ParameterMeasure(int sample, BoundModel model, Parameter parameter)
        : this(Quantity.Parameter(parameter.Name), sample, model, parameter)
    {
    }

    public override int? Sample => sample;

    public override bool IsShape => parameter.Role == ParameterRole.Shape && known is null;

    /// <summary>The scale of a power family is one of its quantiles.</summary>
    public override bool IsTime => parameter.Role == ParameterRole.Rate && model.Family is PowerFamily && known is null;

    public override bool IsEquivariant => true;

    public override Vec At(in Draw draw)
    {
        if (known is { } value)
        {
            return value;
        }
        ref readonly var member = ref sample == 0 ? ref draw.First : ref draw.Second;
        var atLimit = member.Shape.Log <= (sample == 0 ? draw.FirstLimit : draw.SecondLimit);
        var shape = new Shape(Select(atLimit, 0, member.Shape.Value), Select(atLimit, double.NegativeInfinity, member.Shape.Log));
        return parameter.Role == ParameterRole.Shape ? shape.Value : member.Family.RateValue(shape, member.Offset);
    }
}
