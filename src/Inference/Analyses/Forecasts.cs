using Lifebound.Domain.Results;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Analyses;

/// <summary>A count of failures ahead, period by period.</summary>
internal static class Forecasts
{
    /// <summary>A band of whole numbers needs no more draws than these.</summary>
    private const int MostDraws = 4096;

    /// <summary>Draws that take more nanoseconds than this are halved.</summary>
    private const double CostlyDraw = 1000;

    private const int MostPeriods = 24;

    /// <summary>
    /// For the first count that was asked for, by its first method and at its first level; null where there is none.
    /// </summary>
    public static List<ForecastPeriod>? Of(MethodContext context, ReadOnlySpan<RowLimits> rows)
    {
        var index = Array.FindIndex(context.Model.Estimands, estimand => estimand is FailureCount);
        if (index < 0)
        {
            return null;
        }

        var count = (FailureCount)context.Model.Estimands[index];
        var options = context.Options with
        {
            Draws = Math.Min(context.Options.Draws, count.Cost > CostlyDraw ? MostDraws / 2 : MostDraws),
            Levels = [context.Options.Levels[0]],
        };
        var whole = rows[index * (rows.Length / context.Model.Estimands.Length)];
        using var engine = new IntervalEngine(
            context with
            {
                Options = options,
                Warnings = null,
                Effort = 0,
                Run = context.Run.Nested,
            });
        engine.Reset(new(options.Seed));
        RowLimits Between(double from, double to)
        {
            var row = new RowLimits[1];
            engine.Compute(count.Between(from, to), whole.Method, row);
            return row[0];
        }

        var time = count.Quantity.Time!.Value;
        var periods =
            double.IsInteger(time) && time is > 2 and <= MostPeriods ? (int)time
            : time % 12 != 0 && time % 5 == 0 ? 10
            : 12;
        var forecast = new List<ForecastPeriod>();
        var sum = whole;
        for (var period = periods - 1; period >= 0; period--)
        {
            var from = time * period / periods;
            var to = time * (period + 1) / periods;
            var own = Between(from, to);
            sum = period == periods - 1 ? whole : NoMoreThan(sum, period == 0 ? own : Between(0, to));
            own = period == 0 ? sum : own;
            forecast.Insert(0, new(
                from,
                to,
                own.Estimate.OrNull(),
                own.Lower.Value.OrNull(),
                own.Upper.Value.OrNull(),
                sum.Estimate.OrNull(),
                sum.Lower.Value.OrNull(),
                sum.Upper.Value.OrNull()));
        }

        return forecast;
    }

    /// <summary>A running count never falls, though Monte Carlo error could make its limits do so.</summary>
    private static RowLimits NoMoreThan(in RowLimits later, in RowLimits sum) => sum with
    {
        Lower = later.Lower.Value < sum.Lower.Value ? later.Lower : sum.Lower,
        Upper = later.Upper.Value < sum.Upper.Value ? later.Upper : sum.Upper,
    };
}
