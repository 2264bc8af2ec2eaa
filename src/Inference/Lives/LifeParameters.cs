using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Lives;

/// <summary>The parameters of a component as callers know them.</summary>
internal static class LifeParameters
{
    /// <summary>In the order in which they are reported.</summary>
    public static IEnumerable<ModelParameter> Of(Component component, int index)
    {
        var own = component.Family.Parameters.Select(parameter => OfFamily(component, parameter));
        var all = component.Covariates is { } covariates
            ? OfTerms(component, covariates).Concat(own.Where(parameter => parameter.Role == ParameterRole.Shape))
            : own;
        return all.Select(parameter =>
        {
            var isKnown = component.Model.Source.Fixed.TryGetValue(parameter.Name, out var value);
            return parameter with
            {
                Name = component.Prefix + parameter.Name,
                Sample = component.Sample,
                Component = index,
                Known = isKnown ? value : null,
                At = isKnown ? _ => value : parameter.At,
                IsTime = parameter.IsTime && !isKnown,
            };
        });
    }

    private static ModelParameter OfFamily(Component component, Parameter parameter)
    {
        var (family, slot) = (component.Family, component.Slot);
        Vec At(Draw draw)
        {
            var life = slot.In(draw);
            var atLimit = life.Shape.Log <= draw[slot.LeastLogShape];
            var shape = new Shape(
                Select(atLimit, 0, life.Shape.Value), Select(atLimit, double.NegativeInfinity, life.Shape.Log));
            return parameter.Role == ParameterRole.Shape ? shape.Value : family.RateValue(shape, life.Offset);
        }

        var sign = family.ShapeParameter is null ? 1 : -1;
        DrawFunction HeldAt(double held) =>
            parameter.Role == ParameterRole.Rate
                ? draw => (draw[slot.Offset] - family.OffsetFor(slot.ShapeIn(draw.Values), held)) * sign
            : family.ShapeIsScale ? draw => 1 - (held / slot.ShapeIn(draw.Values).Value)
            : draw => (slot.ShapeIn(draw.Values).Value / held) - 1;

        return new(parameter.Name, parameter.IsLocation ? Support.Real : Support.Positive, At)
        {
            Role = parameter.Role,
            HeldAt = component.IsLinear ? HeldAt : null,

            // The scale of a power family is one of its quantiles.
            IsTime = parameter.Role == ParameterRole.Rate && family is PowerFamily,
        };
    }

    /// <summary>With z = (y − location)/σ, a coefficient is −σ times its part of the offset.</summary>
    private static IEnumerable<ModelParameter> OfTerms(Component component, Covariates covariates)
    {
        var slot = component.Slot;
        ModelParameter Coefficient(string name, double scale, DrawFunction part) =>
            new(name, Support.Real, draw => -part(draw) / (scale * component.Precision(draw.Values)))
            {
                HeldAt = held => draw => -part(draw) - (held * scale * component.Precision(draw.Values)),
            };

        yield return Coefficient(Covariates.Intercept, 1, draw =>
        {
            var offset = draw[slot.Offset];
            for (var j = 0; j < covariates.Free.Length; j++)
            {
                offset -= draw[slot.Slope(j)] * (covariates.Centres[j] / covariates.Scales[j]);
            }

            return offset;
        });
        foreach (var column in covariates.Columns)
        {
            var j = Array.IndexOf(covariates.Free, column);
            yield return Coefficient(column.Name, j < 0 ? 1 : covariates.Scales[j], draw => draw[slot.Slope(j)]);
        }
    }
}
