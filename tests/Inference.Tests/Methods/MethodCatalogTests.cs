using Lifebound.Domain;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference.Tests.Oracles;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Methods;

public class MethodCatalogTests
{
    [Theory]
    [MemberData(nameof(Families), MemberType = typeof(Cases))]
    public void Every_pairing_works_or_is_refused_as_the_table_says(string family)
    {
        var truth = PreciseMember.Typical(family);
        foreach (var choice in FamilyListing.All.Single(entry => entry.Name == family).Methods)
        {
            foreach (var method in Enum.GetValues<Method>())
            {
                var options = Ask(method, Quantity.Quantile(0.3), Quantity.Reliability(QuantileOf(truth, 0.3))) with
                {
                    Draws = 2000,
                    Resamples = 100,
                };
                var request = new LifetimeRequest(ModelOf(truth), Typical(family, choice.Censoring, 1))
                {
                    Options = options,
                };
                var what = $"{choice.Censoring}, {method}";
                var faults = Analysis.Check(request);
                if (!choice.Methods.Contains(method))
                {
                    Assert.EndsWith(
                        $"Use one of: {string.Join(", ", choice.Methods.Select(each => each.Name()))}.",
                        Assert.Single(faults).Detail);
                    continue;
                }
                Assert.True(faults.Count == 0, $"{what}: {string.Join(' ', faults)}");
                var rows = Analysis.Run(request, OneThread).Intervals;
                Assert.All(rows, row => Assert.True(row.Lower < row.Upper, $"{what}: {row}"));
                Assert.True(
                    method == Method.FPivot || (rows[1].Lower < rows[1].Estimate && rows[1].Estimate < rows[1].Upper),
                    $"{what}: {rows[1]}");
                Assert.Equal(method == Method.Auto ? choice.Auto : method, rows[0].Method);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families), MemberType = typeof(Cases))]
    public void Auto_bounds_every_quantity_whatever_is_fixed(string family)
    {
        var truth = PreciseMember.Typical(family);
        var early = QuantileOf(truth, 0.2);
        var late = QuantileOf(truth, 0.5);
        Quantity[] quantities =
        [
            Quantity.Reliability(late),
            Quantity.Reliability(late - early, early),
            Quantity.Hazard(late),
            Quantity.Mean(),
            Quantity.FutureFailure(2, 5),
            Quantity.RemainingLife(early),
        ];

        // The quantities take turns, so that each meets every kind of censoring or every fixed parameter in some
        // family.
        var turn = family.Length;
        foreach (var choice in FamilyListing.All.Single(entry => entry.Name == family).Methods)
        {
            turn++;
            foreach (var held in truth.Parameters.Keys.Append("none"))
            {
                var model = ModelOf(truth);
                model = model with
                {
                    Fixed = truth.Parameters.Where(pair => pair.Key == held || model.Fixed.ContainsKey(pair.Key))
                        .ToDictionary(),
                };
                var asked = Ask(Method.Auto, quantities[turn++ % 6], quantities[turn++ % 6]);
                var rows = Rows(
                    model,
                    Typical(family, choice.Censoring, 2),
                    asked with
                    {
                        Draws = 1000,
                        Resamples = 63,
                        Levels = [0.9],
                    });
                Assert.All(rows, row =>
                    Assert.True(
                        row.Lower <= (row.Estimate ?? double.MaxValue)
                            && (row.Upper is null ? row.Quantity.Kind == QuantityKind.Mean : row.Estimate <= row.Upper),
                        $"{choice.Censoring} with {held} fixed: {row}"));
            }
        }
    }
}
