using System.Collections.ObjectModel;

namespace Lifebound.Domain.Models;

/// <summary>A family to be fitted.</summary>
public sealed record Model(string Family)
{
    /// <summary>Parameters whose values are known, by name.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The baseline G₀ of <c>unit-gamma-gompertz</c>; uniform on (0, 1) when absent.</summary>
    public Distribution? Baseline { get; init; }

    /// <summary>Priors for the Bayes methods, by parameter name.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = ReadOnlyDictionary<string, Prior>.Empty;
}

/// <summary>A fully specified model.</summary>
public sealed record Distribution(string Family, IReadOnlyDictionary<string, double> Parameters, Distribution? Baseline = null)
{
    /// <summary>By value; a record compares its dictionary by reference.</summary>
    internal static bool AreSame(Distribution? a, Distribution? b) => a is null || b is null
        ? a is null && b is null
        : a.Family == b.Family && a.Parameters.ToHashSet().SetEquals(b.Parameters) && AreSame(a.Baseline, b.Baseline);
}

/// <summary>What is believed of one parameter before the test.</summary>
public abstract record Prior
{
    private protected Prior() { }
}

/// <summary>For a positive parameter: density ∝ p^(shape − 1)·e^(−rate·p).</summary>
public sealed record GammaPrior(double Shape, double Rate) : Prior;

/// <summary>For a location parameter.</summary>
public sealed record NormalPrior(double Mean, double Sd) : Prior;
