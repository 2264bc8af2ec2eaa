using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Systems;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Families;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Curves;

/// <summary>The distribution of a life or a strength, point by point.</summary>
public abstract class LifeCurve
{
    private protected LifeCurve()
    {
    }

    /// <summary>Whether it is a life without end, as a fit is when nothing failed.</summary>
    public bool IsEndless { get; internal init; }

    /// <summary>The lower end of its family's values: 0, or −∞.</summary>
    public double Least => Support.Lower;

    /// <summary>The upper end of its family's values, usually +∞.</summary>
    public double Greatest => Support.Upper;

    internal abstract Support Support { get; }

    /// <summary>The curve of a family with given parameters.</summary>
    /// <exception cref="RefusedException">The family or its parameters have faults.</exception>
    public static LifeCurve Of(Distribution distribution)
    {
        var life = Bind(distribution);
        return new PopulationCurve(new FamilyPopulation(new(life.Family)), LifeSlot.DrawOf(life));
    }

    /// <summary>The strength of a system of known components.</summary>
    /// <exception cref="RefusedException">A component has faults.</exception>
    public static LifeCurve Of(KnownSystem system, CancellationToken cancellation = default)
    {
        foreach (var component in system.Components)
        {
            Bind(component);
        }

        return new KnownSystemCurve(system, cancellation);
    }

    /// <summary>The strength of a system of like components, each of which has this strength.</summary>
    public LifeCurve InSystem(SystemLayout layout) => new SystemCurve(this, layout);

    /// <summary>The share that outlives a value.</summary>
    public abstract double Survival(double x);

    /// <summary>The share that has failed by a value.</summary>
    public abstract double Cdf(double x);

    /// <summary>The probability density.</summary>
    public abstract double Density(double x);

    /// <summary>The failure rate among the survivors.</summary>
    public virtual double Hazard(double x) => Density(x) / Survival(x);

    /// <summary>The value by which a share has failed. It is not finite if that share never fails.</summary>
    public abstract double Quantile(double probability);

    /// <summary>Minus the logarithm of the survival, to full precision in both tails.</summary>
    public virtual double CumulativeHazard(double x) =>
        Cdf(x) is < 0.5 and var failed ? -Log1P(-failed).First : -Math.Log(Survival(x));

    /// <summary>The value at which the cumulative hazard is this great.</summary>
    public virtual double AtCumulativeHazard(double hazard) => Quantile(Math.Exp(Log1MExp(hazard).First));

    internal static LifeDistribution Bind(Distribution distribution)
    {
        var faults = new FaultList();
        ModelChecks.Check(distribution, "", faults);
        Binding.Refuse(faults.ToList());
        return FamilyCatalog.DistributionOf(distribution);
    }
}
