using System.Runtime.CompilerServices;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Data;

/// <summary>
/// The terms of a likelihood, on a family's axis. Rows that say nothing, such as a suspension at time zero, are left
/// out.
/// </summary>
internal sealed class Observations(Family family)
{
    private readonly Buffer<double> scratch = new();

    public List<double> Failures { get; } = [];

    /// <summary>Units that outlived a value.</summary>
    public List<Censored> Suspensions { get; } = [];

    /// <summary>Units that failed by a value.</summary>
    public List<Censored> LeftCensored { get; } = [];

    public List<CensoredInterval> Intervals { get; } = [];

    /// <summary>Σ ln dy/dx over the failures: the part of the log-likelihood that no parameter changes.</summary>
    public double AxisLogSlope { get; private set; }

    /// <summary>
    /// False where a value has no probability in double precision, as when a simulated time underflows.
    /// </summary>
    public bool IsPossible { get; private set; }

    public DataSpan Span { get; private set; }

    public int RowCount => Failures.Count + Suspensions.Count + LeftCensored.Count + Intervals.Count;

    public void Load(LifeData data)
    {
        Begin();
        AddFailures(data.Failures.AsSpan());
        AddCensored(data);
        Finish();
    }

    /// <summary>
    /// The product of spacings is the likelihood of the gaps between a test's ordered failures, with both outer gaps.
    /// A tied value takes the density in place of its zero gap, and withdrawn units keep their survival terms.
    /// </summary>
    public void LoadSpacings(LifeData data)
    {
        Begin();
        for (var group = 0; group < data.GroupCount; group++)
        {
            var x = data.FailuresOf(group);
            x.Sort();
            var y = scratch.Take(x.Length);
            ToAxis(x, y);
            for (var i = 0; i <= x.Length && x.Length > 0; i++)
            {
                if (i > 0 && i < x.Length && y[i] == y[i - 1])
                {
                    AddFailures(x.Slice(i, 1));
                }
                else
                {
                    AddRange(
                        i == 0 ? double.NegativeInfinity : y[i - 1],
                        i == x.Length ? double.PositiveInfinity : y[i],
                        1);
                }
            }
        }
        AddCensored(data);
        Finish();
    }

    public void ToAxis(ReadOnlySpan<double> x, Span<double> y)
    {
        for (var i = 0; i < x.Length; i += Lanes)
        {
            family.Axis.Forward(LoadPadded(x, i)).StorePadded(y, i);
        }
    }

    private void Begin()
    {
        Failures.Clear();
        Suspensions.Clear();
        LeftCensored.Clear();
        Intervals.Clear();
        AxisLogSlope = 0;
        IsPossible = true;
    }

    private void AddFailures(ReadOnlySpan<double> x)
    {
        var y = Failures.Resize(Failures.Count + x.Length)[^x.Length..];
        Vec logSlope = 0;
        for (var i = 0; i < x.Length; i += Lanes)
        {
            Vec values = LoadPadded(x, i);
            Vec mapped = family.Axis.Forward(values);
            mapped.StorePadded(y, i);
            logSlope += Select(Indices < x.Length - i, family.Axis.LogSlope(values, mapped), 0);
            IsPossible &= ((mapped > family.AxisSupport.Lower) & (mapped < family.AxisSupport.Upper)).All;
        }
        AxisLogSlope += logSlope.Sum();
    }

    private void AddCensored(LifeData data)
    {
        AxisLogSlope += data.LogLikelihoodOffset;
        const int Chunk = 512;
        Suspensions.EnsureCapacity(Suspensions.Count + data.Suspensions.Count);
        for (var start = 0; start < data.Suspensions.Count; start += Chunk)
        {
            var rows = data.Suspensions.AsSpan().Slice(start, Math.Min(Chunk, data.Suspensions.Count - start));
            var y = scratch.Take(rows.Length);
            for (var i = 0; i < rows.Length; i++)
            {
                y[i] = rows[i].At;
            }
            ToAxis(y, y);
            for (var i = 0; i < rows.Length; i++)
            {
                AddRange(y[i], double.PositiveInfinity, rows[i].Count);
            }
        }
        foreach (var interval in data.Intervals)
        {
            var ends = family.Axis.Forward(Select(Indices < 1, interval.From, interval.To));
            AddRange(ends[0], ends[1], interval.Count);
        }
    }

    [MethodImpl(Inline)]
    private void AddRange(double from, double to, double count)
    {
        var support = family.AxisSupport;
        IsPossible &= from < support.Upper && to > support.Lower;
        if (from > support.Lower && to < support.Upper)
        {
            Intervals.Add(new(from, to, count));
        }
        else if (from > support.Lower)
        {
            Suspensions.Add(new(from, count));
        }
        else if (to < support.Upper)
        {
            LeftCensored.Add(new(to, count));
        }
    }

    private void Finish()
    {
        var first = Summarize(0);
        var mean = first.Sum / first.Count;
        Span = new(
            first.Least,
            first.Greatest,
            mean,
            first.Least < first.Greatest ? 1.25 * Summarize(mean).Deviation / first.Count : 0);
    }

    /// <summary>Rows count once each: the span only places the search.</summary>
    private Summary Summarize(double centre)
    {
        var summary = new Summary(centre);
        foreach (var y in Failures.AsSpan())
        {
            summary.Add(y);
        }
        foreach (var row in Suspensions.AsSpan())
        {
            summary.Add(row.At);
        }
        foreach (var row in LeftCensored.AsSpan())
        {
            summary.Add(row.At);
        }
        foreach (var row in Intervals.AsSpan())
        {
            summary.Add(row.From);
            summary.Add(row.To);
        }
        return summary;
    }

    private struct Summary(double centre)
    {
        public double Least = double.PositiveInfinity;
        public double Greatest = double.NegativeInfinity;
        public double Sum;
        public double Deviation;
        public int Count;

        [MethodImpl(Inline)]
        public void Add(double y)
        {
            Least = double.MinNative(Least, y);
            Greatest = double.MaxNative(Greatest, y);
            Sum += y;
            Deviation += Math.Abs(y - centre);
            Count++;
        }
    }
}
