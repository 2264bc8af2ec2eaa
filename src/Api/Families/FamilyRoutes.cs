using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Families;
using Lifebound.Inference.Methods;

namespace Lifebound.Api.Families;

/// <summary>The families that can be fitted.</summary>
/// <param name="Families">Every family, the everyday ones first.</param>
internal sealed record FamilyList(IReadOnlyList<FamilyEntry> Families);

/// <summary>A family of distributions.</summary>
/// <param name="Name">Its name in requests.</param>
/// <param name="Formula">Its survival function S, distribution function F or density f.</param>
/// <param name="Parameters">Its parameters.</param>
/// <param name="Support">The open range of its values. With a baseline, it has the baseline's.</param>
/// <param name="TakesBaseline">Whether a model of this family may have a `baseline`.</param>
/// <param name="DefaultPrior">The prior density of the Bayes methods, where the request gives none.</param>
/// <param name="Methods">What applies under each kind of censoring, with no parameter fixed that need not be.</param>
internal sealed record FamilyEntry(
    string Name,
    string Formula,
    IReadOnlyList<FamilyParameter> Parameters,
    FamilySupport Support,
    bool TakesBaseline,
    string DefaultPrior,
    IReadOnlyList<FamilyMethods> Methods);

/// <summary>A parameter of a family.</summary>
/// <param name="Name">Its name in requests.</param>
/// <param name="Role">`shape` is the one that `commonShape` shares; `rate` is the rate, scale or location; a `constant` must be fixed.</param>
/// <param name="IsLocation">A location is any number, with a normal prior. Any other is positive, with a gamma prior.</param>
internal sealed record FamilyParameter(string Name, ParameterRole Role, bool IsLocation);

/// <summary>An open range.</summary>
/// <param name="Lower">Null when there is no lower end.</param>
/// <param name="Upper">Null when there is no upper end.</param>
internal sealed record FamilySupport(double? Lower, double? Upper);

/// <summary>The methods for one kind of censoring.</summary>
/// <param name="Censoring">A scheme, or `suspensions` or `intervals`.</param>
/// <param name="Methods">The methods that apply.</param>
/// <param name="Auto">What `auto` picks for a quantile, given ten failures.</param>
internal sealed record FamilyMethods(string Censoring, IReadOnlyList<Method> Methods, Method Auto);

internal static class FamilyRoutes
{
    private static readonly Lazy<FamilyList> Catalog = new(() => new FamilyList([.. FamilyCatalog.All.Select(Describe)]));

    public static void MapFamilies(this RouteGroupBuilder v1) =>
        v1.MapGet("/families", () => WireJson.Ok(Catalog.Value))
            .WithTags("Families")
            .WithName("listFamilies")
            .WithSummary("List each family's formula, parameters, support and methods")
            .Produces<FamilyList>();

    private static FamilyEntry Describe(Family family) => new(
        family.Name,
        family.Formula,
        [.. family.Parameters.Select(each => new FamilyParameter(each.Name, each.Role, each.IsLocation))],
        new FamilySupport(family.Support.Lower, family.Support.Upper),
        family.TakesBaseline,
        family.DefaultPrior,
        [.. MethodTable.For(family).Select(each => new FamilyMethods(each.Censoring, each.Methods, each.Auto))]);
}
