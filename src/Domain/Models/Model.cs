using System.Collections.ObjectModel;

namespace Lifebound.Domain.Models;

/// <summary>A way to give a family more parameters.</summary>
public enum Extension
{
    /// <summary>Nothing fails before <c>threshold</c>.</summary>
    Threshold,

    /// <summary>Only a <c>fraction</c> of the units can fail.</summary>
    LimitedPopulation,

    /// <summary>
    /// A <c>fraction</c> of the units is of a first population, and the rest of a longer-lived second.
    /// </summary>
    Mixture,
}

/// <summary>A family to be fitted.</summary>
public sealed record Model(string Family)
{
    /// <summary>Parameters whose values are known, by name.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The baseline G₀ of <c>unit-gamma-gompertz</c>; uniform on (0, 1) when absent.</summary>
    public Distribution? Baseline { get; init; }

    /// <summary>Priors for the Bayes methods, by parameter name.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = ReadOnlyDictionary<string, Prior>.Empty;

    /// <summary>How life depends on the conditions. A mode with none given takes those of the whole model.</summary>
    public IReadOnlyList<Term>? Terms { get; init; }

    /// <summary>False gives each level of the only term, a category, its own shape.</summary>
    public bool CommonShape { get; init; } = true;

    /// <summary>Independent competing failure modes, by name, each with its own model.</summary>
    public IReadOnlyDictionary<string, Model>? Modes { get; init; }

    /// <summary>More parameters for the family.</summary>
    public Extension? Extension { get; init; }
}

/// <summary>A fully specified model.</summary>
public sealed record Distribution(
    string Family,
    IReadOnlyDictionary<string, double> Parameters,
    Distribution? Baseline = null)
{
    /// <summary>
    /// For a study or a simulation: how life depends on the conditions. The parameters name the coefficients.
    /// </summary>
    public IReadOnlyList<Term>? Terms { get; init; }

    /// <summary>For a study or a simulation: false gives each level of a category its own shape.</summary>
    public bool CommonShape { get; init; } = true;

    /// <summary>
    /// For a study or a simulation: competing modes, whose parameters are named as in <c>wear.shape</c>.
    /// </summary>
    public IReadOnlyDictionary<string, Model>? Modes { get; init; }

    /// <summary>For a study or a simulation: more parameters for the family.</summary>
    public Extension? Extension { get; init; }

    /// <summary>Whether it is one family with no terms, modes or extension.</summary>
    internal bool IsPlain => Terms is not { Count: > 0 } && Modes is null && Extension is null && CommonShape;

    /// <summary>By value; a record compares its dictionary by reference.</summary>
    internal static bool AreSame(Distribution? a, Distribution? b) =>
        a is null || b is null
            ? a is null && b is null
            : a.Family == b.Family
                && a.Parameters.ToHashSet().SetEquals(b.Parameters)
                && AreSame(a.Baseline, b.Baseline);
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
