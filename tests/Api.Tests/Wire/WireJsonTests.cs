using System.Text;
using Lifebound.Api.Wire;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Tests.Wire;

public sealed class WireJsonTests
{
    [Fact]
    public void Limits_are_always_written_extras_only_when_present_and_infinity_as_null()
    {
        var row = new IntervalRow(
            Quantity.Hazard(2), Method.FPivot, 0.9, double.NaN, null, double.PositiveInfinity, Exact: false)
        {
            Mean = double.PositiveInfinity,
            Median = 3,
        };

        Assert.Equal(
            """{"quantity":{"kind":"hazard","time":2},"method":"f-pivot","level":0.9,"estimate":null,"lower":null,"upper":null,"exact":false,"median":3}""",
            Encoding.UTF8.GetString(WireJson.Write(row)));
    }

    [Fact]
    public void Every_kind_of_quantity_is_read_back_as_it_was_written()
    {
        Quantity[] quantities =
        [
            Quantity.Parameter("strength.eta"), Quantity.Reliability(
                0.1 + 0.2, age: 2) with { Exceeds = 0.9 }, Quantity.Hazard(1),
            Quantity.Quantile(0.1),
            Quantity.Mean(), Quantity.FutureFailure(2, 5), Quantity.RemainingLife(3), Quantity.SystemReliability(),
            Quantity.FailureProbability(),
        ];
        var rows = quantities.Select(
            each => new IntervalRow(each, Method.BootstrapT, 0.95, 1, null, 2, true) { MonteCarloError = new(null, 0.1) }).ToArray();

        Assert.Equal(rows, WireJson.Read<IntervalRow[]>(WireJson.Write(rows)));
    }
}
