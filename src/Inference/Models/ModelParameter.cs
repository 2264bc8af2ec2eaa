using Lifebound.Domain.Models;
using Lifebound.Domain.Results;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Models;

/// <summary>A parameter as callers know it.</summary>
/// <param name="Component">The component that it belongs to; null for a threshold or a fraction.</param>
/// <param name="Known">Its value, where that is fixed.</param>
internal sealed record ModelParameter(
    string Name,
    ParameterRole Role,
    Support Range,
    int? Component,
    double? Known,
    DrawFunction At)
{
    /// <summary>
    /// For a value, a function that is zero where the parameter has it and rises with it, where one is linear.
    /// </summary>
    public Func<double, DrawFunction>? HeldAt { get; init; }

    /// <summary>The parameters of a component, in the order in which they are reported.</summary>
    public static IEnumerable<ModelParameter> Of(Component component, int index)
    {
        var own = component.Family.Parameters.Select(parameter => OfFamily(component, index, parameter));
        return component.Covariates is { } covariates
            ? OfTerms(component, index, covariates)
                .Concat(own.Where(parameter => parameter.Role == ParameterRole.Shape))
            : own;
    }

    public static ModelParameter Of(Extension extension, Model model)
    {
        var name = extension == Extension.Threshold ? "threshold" : "fraction";
        double? known = model.Fixed.TryGetValue(name, out var value) ? value : null;
        return extension == Extension.Threshold
            ? new(name, ParameterRole.Rate, Support.Positive, null, known, draw => draw.Extras[0])
            {
                // A threshold cannot pass the sample's ceiling, so one held beyond it is held there.
                HeldAt = held =>
                    draw =>
                        Log(draw.Extras[0] / (draw.Extras[1] - draw.Extras[0]))
                        - Min(Log(held / Max(draw.Extras[1] - held, 0)), 12),
            }
            : new(name, ParameterRole.Rate, Support.Unit, null, known, draw => draw.Extras[0]);
    }

    private static ModelParameter OfFamily(Component component, int index, Parameter parameter)
    {
        var family = component.Family;
        double? known = component.Model.Source.Fixed.TryGetValue(parameter.Name, out var value) ? value : null;
        Vec At(Draw draw)
        {
            ref readonly var life = ref draw.Lives[index];
            var atLimit = life.Shape.Log <= draw.LeastLogShapes[index];
            var shape = new Shape(
                Select(atLimit, 0, life.Shape.Value),
                Select(atLimit, double.NegativeInfinity, life.Shape.Log));
            return parameter.Role == ParameterRole.Shape ? shape.Value : family.RateValue(shape, life.Offset);
        }

        DrawFunction HeldAt(double held) =>
            parameter.Role == ParameterRole.Rate
                ? draw =>
                    (draw.Lives[index].Offset - family.OffsetFor(draw.Lives[index].Shape, held))
                    * (family.ShapeParameter is null ? 1 : -1)
            : family.ShapeIsScale ? draw => 1 - (held / draw.Lives[index].Shape.Value)
            : draw => (draw.Lives[index].Shape.Value / held) - 1;

        return new(
            component.Prefix + parameter.Name,
            parameter.Role,
            parameter.IsLocation ? Support.Real : Support.Positive,
            index,
            known,
            known is null ? At : _ => value)
        {
            HeldAt = component.IsLinear ? HeldAt : null,
        };
    }

    /// <summary>With z = (y − location)/σ, a coefficient is −σ times its part of the offset.</summary>
    private static IEnumerable<ModelParameter> OfTerms(Component component, int index, Covariates covariates)
    {
        ModelParameter Coefficient(string name, double scale, DrawFunction part)
        {
            double? known = component.Model.Source.Fixed.TryGetValue(name, out var value) ? value : null;
            DrawFunction at = known is null
                ? draw => -part(draw) / (scale * component.Precision(draw.Lives[index]))
                : _ => value;
            return new(component.Prefix + name, ParameterRole.Rate, Support.Real, index, known, at)
            {
                HeldAt = held => draw => -part(draw) - (held * scale * component.Precision(draw.Lives[index])),
            };
        }

        yield return Coefficient(Covariates.Intercept, 1, draw =>
        {
            var offset = draw.Lives[index].Offset;
            for (var j = 0; j < covariates.Free.Length; j++)
            {
                offset -= draw.Extras[component.FirstSlope + j] * (covariates.Centres[j] / covariates.Scales[j]);
            }

            return offset;
        });
        foreach (var column in covariates.Columns)
        {
            var j = Array.IndexOf(covariates.Free, column);
            yield return Coefficient(column.Name, j < 0 ? 1 : covariates.Scales[j], draw =>
                draw.Extras[component.FirstSlope + j]);
        }
    }
}
