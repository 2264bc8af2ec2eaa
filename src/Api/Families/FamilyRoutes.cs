using Lifebound.Api.Wire;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.Families;

internal static class FamilyRoutes
{
    public static void MapFamilies(this RouteGroupBuilder v1) =>
        v1.MapGet("/families", () => WireJson.Ok(new FamilyList(FamilyListing.All)))
            .WithTags("Families")
            .WithName("listFamilies")
            .WithSummary("List each family's formula, parameters, support and methods")
            .Produces<FamilyList>();
}
