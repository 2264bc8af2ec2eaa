using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// Units on the scale of their fitted cumulative hazard, where under the model they fail at a rate of one.
/// </summary>
/// <param name="Entry">The cumulative hazard at which they came under observation.</param>
/// <param name="Exit">That at which they failed or were suspended.</param>
internal readonly record struct Residual(double Entry, double Exit, double Count, bool HasFailed)
{
    /// <summary>A larger sample is thinned to about this many rows.</summary>
    private const int MostRows = 2000;

    /// <summary>The failures of an interval are spread over it as the fit expects, at up to this many places.</summary>
    private const int MostPlaces = 64;

    /// <summary>Their share of the failures that the fit expects.</summary>
    public double Exposure => Count * (Exit - Entry);

    public static List<Residual> Of(LifeModel model, int sample)
    {
        var data = model.Data[sample];
        var stride = (data.RowCount / MostRows) + 1;
        var kept = new List<UnitRow>();
        for (var i = 0; i < data.Failures.Count; i += stride)
        {
            kept.Add(data.Row(i));
        }

        // A row of many units is never thinned away, and counts for its share instead.
        var suspensions = data.Suspensions.AsSpan();
        for (int i = 0, skipped = 0; i < data.RowCount - data.Failures.Count; i++)
        {
            var isSingle = i < suspensions.Length && suspensions[i].Count == 1;
            if (!isSingle || skipped-- == 0)
            {
                var row = data.Row(data.Failures.Count + i);
                kept.Add(isSingle ? row : row with { Count = row.Count / stride });
                skipped = isSingle ? stride - 1 : skipped;
            }
        }

        return Of(model, sample, kept);
    }

    public static List<Residual> Of(LifeModel model, int sample, IEnumerable<UnitRow> rows)
    {
        var populationOf = model.Structure.PopulationsOf(sample);
        var residuals = new List<Residual>();
        (int Cell, LifePopulation? Population) last = default;
        foreach (var row in WithLikeIntervalsJoined(rows))
        {
            last =
                last.Population is not null && last.Cell == row.Label.Cell
                    ? last
                    : (row.Label.Cell, populationOf(row.Label.Cell));
            var hazards = -last.Population!.LogSurvival(
                model.Estimate,
                Select(Indices < 1, row.Label.Entry, Select(Indices < 2, row.From, row.LastSeen)));
            var entry = row.Label.EnteredLate ? hazards[0] : 0;
            var from = double.IsFinite(row.From) ? hazards[1] : 0;
            var to = hazards[2];
            var places = row.IsExact || row.IsSuspended ? 1 : (int)Math.Clamp(row.Count, 1, MostPlaces);
            for (var place = 0; place < places; place++)
            {
                var exit = from == to ? to : from - Log1P((place + 0.5) / places * ExpM1(from - to)).First;
                residuals.Add(new(entry, exit, row.Count / places, !row.IsSuspended));
            }
        }

        return residuals;
    }

    /// <summary>Written a row for each unit, an interval's failures would all stand at its middle.</summary>
    private static IEnumerable<UnitRow> WithLikeIntervalsJoined(IEnumerable<UnitRow> rows)
    {
        var isInterval = rows.ToLookup(row => !row.IsExact && !row.IsSuspended);
        var joined = isInterval[true].GroupBy(
            row => (row.From, row.To, row.Label.Cell, row.Label.Entry),
            (_, alike) => alike.First() with { Count = alike.Sum(row => row.Count) });
        return isInterval[false].Concat(joined);
    }
}
