using CsCheck;
using Lifebound.Api.Reports.Plots;
using Lifebound.Api.Reports.Text;

namespace Lifebound.Api.Tests.Reports;

public sealed class TextTests
{
    [Theory]
    [InlineData(45.5678, "45.57")]
    [InlineData(9.99996, "10.00")]
    [InlineData(-0.00123456, "−0.001235")]
    [InlineData(1234567, "1,235,000")]
    [InlineData(1.23456e-7, "1.235×10⁻⁷")]
    [InlineData(double.MaxValue, "1.798×10³⁰⁸")]
    [InlineData(double.NaN, "–")]
    public void A_number_has_four_significant_digits(double value, string text) => Assert.Equal(text, Digits.Of(value));

    [Fact]
    public void More_digits_are_shown_where_four_would_mislead()
    {
        Assert.Equal("0.99999988", Digits.Probability(0.999999876));
        Assert.Equal("1000.012", Digits.Of(1000.01234, Digits.Needed(1000.01234, 1000.03)));
        Assert.Equal("123,456,789.5", Digits.Given(123456789.5));
        Assert.Equal("99.9999%", Digits.Percent(0.999999));
        Assert.Equal("7%", Digits.Percent(0.07));
    }

    [Fact]
    public void Text_in_a_table_is_never_a_formula_and_a_negative_number_stays_a_number()
    {
        var csv = new Csv<string>(["=1+1", " @SUM(A1)", "-x", "a,\"b\""]).Text("text", text => text)
            .Number("number", _ => -1.5).Write();

        Assert.Equal("text,number\r\n'=1+1,-1.5\r\n' @SUM(A1),-1.5\r\n'-x,-1.5\r\n\"a,\"\"b\"\"\",-1.5\r\n", csv);
    }

    [Fact]
    public void An_axis_in_any_units_has_ticks_with_distinct_labels() =>
        Gen.Select(Gen.Double[-250, 250], Gen.Double[-9, 40], Gen.Bool).Sample(
            (power, spread, isNegative) =>
            {
                var least = (isNegative ? -1 : 1) * Math.Pow(10, power);

                var ticks = Scale.Around([least, least + Math.Pow(10, power + spread)]).Ticks(_ => 0.12);

                Assert.InRange(ticks.DistinctBy(tick => tick.Label).Count(), Math.Max(ticks.Count, 2), 9);
                Assert.All(ticks, tick => Assert.InRange(tick.Place, -1e-6, 1 + 1e-6));
            },
            seed: "0000000000aa", iter: 500, threads: 1);
}
