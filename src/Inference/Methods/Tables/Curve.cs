using Lifebound.Inference.Families;

namespace Lifebound.Inference.Methods.Tables;

/// <summary>
/// Functions of t = ln λ to be tabulated. The first decides the distribution of λ; the others describe the intercept
/// given λ.
/// </summary>
internal interface ICurveSource
{
    int Columns { get; }

    void Evaluate(in Vec t, Span<Vec> values);
}

/// <summary>
/// A source's values at rising nodes, which are added eight at a time wherever a cubic would not yet do.
/// </summary>
internal sealed class Curve
{
    public const int MostNodes = 600;

    /// <summary>Columns have room on both sides, so that vectors of neighbours can be loaded at any node.</summary>
    private const int Margin = 2, Capacity = MostNodes + 4 * Lanes;

    private readonly double[] nodes = new double[Capacity];
    private readonly double[] moved = new double[Capacity];
    private readonly int[] order = new int[Capacity];
    private readonly double[][] columns;
    private readonly Vec[] values;
    private readonly ICurveSource source;

    public Curve(ICurveSource source)
    {
        this.source = source;
        columns = [.. Enumerable.Range(0, source.Columns).Select(_ => new double[Capacity])];
        values = new Vec[source.Columns];
    }

    /// <summary>
    /// Whether the distribution has nothing left beyond the last of eight nodes, which run in the given direction.
    /// </summary>
    public delegate bool EndTest(in Vec t, in Vec lead, int direction);

    public int Count { get; private set; }

    public Span<double> Nodes => nodes.AsSpan(Margin, Count);

    public Span<double> Column(int column) => columns[column].AsSpan(Margin, Count);

    /// <summary>Eight nodes from an index that may lie just outside; the lanes outside hold no meaning.</summary>
    public Vec NodesFrom(int index) => Load(nodes.AsSpan(Margin + index));

    public Vec ColumnFrom(int column, int index) => Load(columns[column].AsSpan(Margin + index));

    public void SetSingle(double t)
    {
        Count = 0;
        Add(t, 1);
    }

    /// <summary>
    /// Lays nodes outward from a centre, ever further apart, until the test or the range ends each side.
    /// </summary>
    public void March(in ShapeRange range, double centre, double scale, EndTest hasEnded)
    {
        const double Step = 0.42;
        const double Bend = 4;
        Count = 0;
        Span<bool> ended = [false, false];
        for (var pass = 0; !(ended[0] && ended[1]) && Count < MostNodes / 2; pass++)
        {
            for (var side = 0; side < 2; side++)
            {
                if (ended[side])
                {
                    continue;
                }
                var (direction, end) = side == 0 ? (-1, range.Lower) : (1, range.Upper);
                var grown = Exp((pass * Lanes + Indices + 0.5) * (Step / Bend));
                var t = centre + direction * scale * Bend * 0.5 * (grown - 1 / grown);

                // A node just short of the end would leave a sliver of a cell.
                var inside = System.Numerics.BitOperations.PopCount((direction * (end - t) > 0.05 * scale).Bits);
                t = Select(Indices < inside, t, end);
                Add(t, Math.Min(inside + 1, Lanes));
                ended[side] = hasEnded(t, values[0], direction) || inside < Lanes;
            }
        }
        Sort();
    }

    /// <summary>Keeps a run of the nodes.</summary>
    public void Keep(int first, int count)
    {
        nodes.AsSpan(Margin + first, count).CopyTo(nodes.AsSpan(Margin));
        foreach (var column in columns)
        {
            column.AsSpan(Margin + first, count).CopyTo(column.AsSpan(Margin));
        }
        Count = count;
    }

    /// <summary>Halves the marked cells. Returns false when none was marked or there is no more room.</summary>
    public bool Split(ReadOnlySpan<bool> cells)
    {
        var before = Count;
        var fresh = 0;
        for (var cell = 0; cell < before - 1 && before + fresh < MostNodes; cell++)
        {
            double from = nodes[Margin + cell];
            double to = nodes[Margin + cell + 1];
            if (cells[cell] && to - from > 1e-11)
            {
                moved[fresh++] = 0.5 * (from + to);
            }
        }
        for (var i = 0; i < fresh; i += Lanes)
        {
            Add(LoadPadded(moved.AsSpan(0, fresh), i), Math.Min(Lanes, fresh - i));
        }
        Sort();
        return fresh > 0;
    }

    private void Add(in Vec t, int lanes)
    {
        source.Evaluate(t, values);
        t.Store(nodes.AsSpan(Margin + Count));
        for (var column = 0; column < columns.Length; column++)
        {
            values[column].Store(columns[column].AsSpan(Margin + Count));
        }
        Count += lanes;
    }

    private void Sort()
    {
        var indices = order.AsSpan(0, Count);
        for (var i = 0; i < indices.Length; i++)
        {
            indices[i] = Margin + i;
        }
        Nodes.Sort(indices);
        foreach (var column in columns)
        {
            for (var i = 0; i < indices.Length; i++)
            {
                moved[i] = column[indices[i]];
            }
            moved.AsSpan(0, Count).CopyTo(column.AsSpan(Margin));
        }
    }
}
