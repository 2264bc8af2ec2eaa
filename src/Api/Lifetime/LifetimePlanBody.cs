using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Requests;

namespace Lifebound.Api.Lifetime;

/// <summary>A reliability to be shown, and a model with its shape fixed. Give either `power` or `failures`.</summary>
internal sealed class LifetimePlanBody : RequestBodyBase, IRequestBody<PlanRequest>
{
    /// <summary>The family's name; any but `log-logistic`.</summary>
    [Required]
    [FamilyName]
    public string? Family { get; init; }

    /// <summary>The known shape, by name. The rate, scale or location is what the test measures.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

    /// <summary>The baseline G₀ of `unit-gamma-gompertz`. The default is uniform on (0, 1).</summary>
    public DistributionBody? Baseline { get; init; }

    /// <summary>The time at which the reliability is claimed.</summary>
    [Required]
    public double? Time { get; init; }

    /// <summary>The reliability that the test must show to be exceeded.</summary>
    [Required]
    public double? Target { get; init; }

    /// <summary>The reliability that the product is believed to have; above the target.</summary>
    [Required]
    public double? Expected { get; init; }

    /// <summary>The chance of passing a product that only just meets the target: one minus the confidence.</summary>
    [DefaultValue(PlanRequest.DefaultSignificance)]
    public double? Significance { get; init; }

    /// <summary>
    /// The wanted chance of passing a product with the expected reliability. The plan has the fewest failures that
    /// reach it.
    /// </summary>
    public double? Power { get; init; }

    /// <summary>The failures to wait for, where they are already decided.</summary>
    public int? Failures { get; init; }

    /// <summary>
    /// Units at hand for the zero-failure test, whose time then follows. By default that test runs for `time`.
    /// </summary>
    public int? Units { get; init; }

    public PlanRequest ToDomain(Mapping mapping) => new(
        new ModelBody { Family = Family, Fixed = Fixed, Baseline = Baseline }.ToModel("", mapping),
        mapping.Required(Time, "/time", "the time at which the reliability is claimed"),
        mapping.Required(Target, "/target", "the reliability to be shown, such as 0.9"),
        mapping.Required(Expected, "/expected", "the reliability that the product is believed to have, such as 0.97"))
    {
        Significance = Significance ?? PlanRequest.DefaultSignificance,
        Power = Power,
        Failures = Failures,
        Units = Units,
    };
}
