using Lifebound.Domain.Quantities;
using Lifebound.Domain.Results;

namespace Lifebound.Inference.Models;

/// <summary>A parameter as callers know it.</summary>
internal sealed record ModelParameter(string Name, Support Range, DrawFunction At)
{
    public ParameterRole Role { get; init; } = ParameterRole.Rate;

    /// <summary>Its value, where that is fixed.</summary>
    public double? Known { get; init; }

    /// <summary>The sample that it describes.</summary>
    public int Sample { get; init; }

    /// <summary>The part of the model that it belongs to; null where it belongs to the whole.</summary>
    public int? Component { get; init; }

    public bool IsTime { get; init; }

    /// <summary>
    /// For a value, a function that is zero where the parameter has it and rises with it, where one is linear.
    /// </summary>
    public Func<double, DrawFunction>? HeldAt { get; init; }
}

/// <summary>A parameter as a quantity.</summary>
internal sealed class ParameterEstimand(ModelParameter parameter, Quantity? quantity = null)
    : Estimand(quantity ?? Quantity.Parameter(parameter.Name), parameter.Range)
{
    public override int? Sample => parameter.Sample;

    public override ModelParameter Parameter => parameter;

    public override bool IsTime => parameter.IsTime;

    public override bool IsEquivariant => true;

    public override Vec At(Draw draw) => parameter.At(draw);

    public override DrawFunction HeldAt(double value) => parameter.HeldAt?.Invoke(value) ?? base.HeldAt(value);
}
