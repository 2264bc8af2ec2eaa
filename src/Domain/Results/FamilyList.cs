using Lifebound.Domain.Requests;

namespace Lifebound.Domain.Results;

/// <summary>What a parameter does in its family.</summary>
public enum ParameterRole
{
    /// <summary>It bends the distribution.</summary>
    Shape,

    /// <summary>The rate, scale or location: it only shifts the distribution on its probability paper.</summary>
    Rate,

    /// <summary>Never estimated; the caller must fix it.</summary>
    Constant,
}

/// <summary>The families that can be fitted.</summary>
/// <param name="Families">Every family, the everyday ones first.</param>
public sealed record FamilyList(IReadOnlyList<FamilyEntry> Families);

/// <summary>A family of distributions.</summary>
/// <param name="Name">Its name in requests.</param>
/// <param name="Formula">Its survival function S, distribution function F or density f.</param>
/// <param name="Parameters">Its parameters.</param>
/// <param name="Support">The open range of its values. With a baseline, it has the baseline's.</param>
/// <param name="TakesBaseline">Whether a model of this family may have a `baseline`.</param>
/// <param name="DefaultPrior">The prior density of the Bayes methods, where the request gives none.</param>
/// <param name="Methods">What applies under each kind of censoring, with no parameter fixed that need not be.</param>
public sealed record FamilyEntry(
    string Name,
    string Formula,
    IReadOnlyList<FamilyParameter> Parameters,
    FamilySupport Support,
    bool TakesBaseline,
    string DefaultPrior,
    IReadOnlyList<FamilyMethods> Methods)
{
    /// <summary>Whether a model of this family may have `terms`.</summary>
    public bool TakesTerms { get; init; }
}

/// <summary>A parameter of a family.</summary>
/// <param name="Name">Its name in requests.</param>
/// <param name="Role">
/// `shape` is the one that `commonShape` shares; `rate` is the rate, scale or location; a `constant` must be fixed.
/// </param>
/// <param name="IsLocation">
/// A location is any number, with a normal prior. Any other is positive, with a gamma prior.
/// </param>
public sealed record FamilyParameter(string Name, ParameterRole Role, bool IsLocation);

/// <summary>An open range.</summary>
/// <param name="Lower">Null when there is no lower end.</param>
/// <param name="Upper">Null when there is no upper end.</param>
public sealed record FamilySupport(double? Lower, double? Upper);

/// <summary>The methods for one kind of censoring.</summary>
/// <param name="Censoring">A scheme, or `suspensions` or `intervals`.</param>
/// <param name="Methods">The methods that apply.</param>
/// <param name="Auto">What `auto` picks for a quantile, given ten failures.</param>
public sealed record FamilyMethods(string Censoring, IReadOnlyList<Method> Methods, Method Auto);
