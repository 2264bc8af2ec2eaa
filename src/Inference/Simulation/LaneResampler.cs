using Lifebound.Inference.Data;

namespace Lifebound.Inference.Simulation;

/// <summary>Draws each group's units with replacement, as new counts for its rows.</summary>
internal sealed class LaneResampler(LifeData data)
{
    private readonly UnitRow[][] groups =
    [
        .. Enumerable.Range(0, data.GroupCount).Select(group => data.RowsOf(group).ToArray()),
    ];

    public void Run(ref RandomStream random, LaneSample into)
    {
        into.Clear();
        foreach (var rows in groups)
        {
            var units = 0.0;
            var ends = Array.ConvertAll(rows, row => units += row.Count);
            var counts = new double[rows.Length * Lanes];
            for (var unit = 0L; unit < units * Lanes; unit++)
            {
                counts[(~Array.BinarySearch(ends, random.NextBelow((long)units) + 0.5) * Lanes) + (unit % Lanes)]++;
            }

            for (var i = 0; i < rows.Length; i++)
            {
                into.Add(rows[i], Load(counts.AsSpan(i * Lanes)));
            }
        }
    }
}
