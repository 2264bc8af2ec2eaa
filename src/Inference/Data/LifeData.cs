using System.Runtime.CompilerServices;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;

namespace Lifebound.Inference.Data;

/// <summary>Units known only to lie on one side of a value.</summary>
internal readonly record struct Censored(double At, double Count);

/// <summary>Units known to have failed in (From, To]; From may be −∞.</summary>
internal readonly record struct CensoredInterval(double From, double To, double Count);

/// <summary>
/// A sample reduced to failures, suspensions and intervals, in the caller's units and in no set order. Simulations
/// refill one instance again and again.
/// </summary>
internal sealed class LifeData
{
    private readonly List<(int Failures, int Suspensions, int Intervals)> groupEnds = [];

    // Each runs beside its list as far as the last row that has a label, so plain data carry none.
    private readonly List<Label> failureLabels = [];
    private readonly List<Label> suspensionLabels = [];
    private readonly List<Label> intervalLabels = [];

    public List<double> Failures { get; } = [];

    public List<Censored> Suspensions { get; } = [];

    public List<CensoredInterval> Intervals { get; } = [];

    /// <summary>
    /// Whether every test had a set number of failures and withdrew units only at them: what exact theory needs.
    /// </summary>
    public bool IsFailureCensored { get; private set; } = true;

    public bool HasLateEntry { get; private set; }

    /// <summary>False where the sample is known to have no condition or mode that was left unread.</summary>
    public bool MayHaveUnusedDetails { get; set; }

    /// <summary>
    /// What the log-likelihood of the data as given has beyond that of these rows, whatever the model.
    /// </summary>
    public double LogLikelihoodOffset { get; set; }

    public int GroupCount => groupEnds.Count;

    public int RowCount => Failures.Count + Suspensions.Count + Intervals.Count;

    public double FailureCount => Failures.Count + Intervals.Sum(interval => interval.Count);

    public double UnitCount => FailureCount + Suspensions.Sum(suspension => suspension.Count);

    /// <summary>Whether every failure was found at a first look.</summary>
    public bool IsOneShot => Rows.All(row => row.IsSuspended || row.FailedByFirstLook);

    /// <summary>Whether some test ran on after its last failure.</summary>
    public bool HasTimedEnd
    {
        get
        {
            for (var group = 0; group < GroupCount && !IsFailureCensored; group++)
            {
                var last = Greatest(FailuresOf(group));
                foreach (var suspension in SuspensionsOf(group))
                {
                    if (suspension.At > last)
                    {
                        return true;
                    }
                }
            }

            return false;
        }
    }

    /// <summary>The last time at which anything was observed.</summary>
    public double Duration
    {
        get
        {
            var last = Greatest(Failures.AsSpan());
            foreach (var suspension in Suspensions.AsSpan())
            {
                last = suspension.At > last ? suspension.At : last;
            }

            Intervals.ForEach(interval => last = Math.Max(last, interval.To));
            return last;
        }
    }

    /// <summary>Failures, then suspensions, then intervals.</summary>
    public IEnumerable<UnitRow> Rows => Enumerable.Range(0, RowCount).Select(Row);

    /// <summary>Expects a sample that has passed its checks. Its conditions and modes are not read.</summary>
    public static LifeData From(Sample sample) =>
        new SampleReader(new CellTable([]), [], new FaultList()).Read(sample, "");

    /// <summary>How many of these sorted failures came by a time.</summary>
    public static int CountUpTo(ReadOnlySpan<double> failures, double time)
    {
        var low = 0;
        var high = failures.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = failures[middle] <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public static double Greatest(ReadOnlySpan<double> values)
    {
        var greatest = double.NegativeInfinity;
        foreach (var value in values)
        {
            greatest = value > greatest ? value : greatest;
        }

        return greatest;
    }

    /// <summary>The row at this place in <see cref="Rows"/>.</summary>
    public UnitRow Row(int index)
    {
        if (index < Failures.Count)
        {
            return new(Failures[index], Failures[index], 1, LabelAt(failureLabels, index));
        }

        index -= Failures.Count;
        if (index < Suspensions.Count)
        {
            return new(
                Suspensions[index].At,
                double.PositiveInfinity,
                Suspensions[index].Count,
                LabelAt(suspensionLabels, index));
        }

        index -= Suspensions.Count;
        return new(Intervals[index].From, Intervals[index].To, Intervals[index].Count, LabelAt(intervalLabels, index));
    }

    public IEnumerable<UnitRow> RowsOf(int group)
    {
        var start = StartOf(group);
        var end = groupEnds[group];
        return Enumerable
            .Range(start.Failures, end.Failures - start.Failures)
            .Concat(Enumerable.Range(Failures.Count + start.Suspensions, end.Suspensions - start.Suspensions))
            .Concat(
                Enumerable.Range(Failures.Count + Suspensions.Count + start.Intervals, end.Intervals - start.Intervals))
            .Select(Row);
    }

    public Span<double> FailuresOf(int group) => Failures.AsSpan()[StartOf(group).Failures..groupEnds[group].Failures];

    public Span<Censored> SuspensionsOf(int group) =>
        Suspensions.AsSpan()[StartOf(group).Suspensions..groupEnds[group].Suspensions];

    /// <summary>A copy of one group.</summary>
    public LifeData Group(int group) => Of(RowsOf(group), IsFailureCensored);

    /// <summary>Rows as one group.</summary>
    public static LifeData Of(IEnumerable<UnitRow> rows, bool isFailureCensored = false)
    {
        var data = new LifeData();
        foreach (var row in rows)
        {
            data.Add(row);
        }

        data.EndGroup(isFailureCensored);
        return data;
    }

    public void Clear()
    {
        Failures.Clear();
        Suspensions.Clear();
        Intervals.Clear();
        failureLabels.Clear();
        suspensionLabels.Clear();
        intervalLabels.Clear();
        groupEnds.Clear();
        IsFailureCensored = true;
        HasLateEntry = false;
        LogLikelihoodOffset = 0;
    }

    [MethodImpl(Inline)]
    public void Suspend(double time, double count)
    {
        if (count > 0)
        {
            Suspensions.Add(new(time, count));
        }
    }

    public void Add(in UnitRow row)
    {
        if (row.Count <= 0)
        {
            return;
        }

        HasLateEntry |= row.Label.EnteredLate;
        if (row.IsSuspended)
        {
            SetLabel(suspensionLabels, Suspensions.Count, row.Label);
            Suspensions.Add(new(row.From, row.Count));
        }
        else if (!row.IsExact)
        {
            SetLabel(intervalLabels, Intervals.Count, row.Label);
            Intervals.Add(new(row.From, row.To, row.Count));
        }
        else
        {
            for (var unit = 0; unit < row.Count; unit++)
            {
                SetLabel(failureLabels, Failures.Count, row.Label);
                Failures.Add(row.From);
            }
        }
    }

    /// <summary>Makes room for so many more rows, of which about this share are failures.</summary>
    public void Expect(int rows, double failedShare, bool haveLabels)
    {
        var failures = Failures.Count + (int)(rows * Math.Min(failedShare + 0.05, 1));
        var suspensions = Suspensions.Count + (int)(rows * Math.Min(1.05 - failedShare, 1));
        Failures.EnsureCapacity(failures);
        Suspensions.EnsureCapacity(suspensions);
        failureLabels.EnsureCapacity(haveLabels ? failures : 0);
        suspensionLabels.EnsureCapacity(haveLabels ? suspensions : 0);
    }

    public void EndGroup(bool isFailureCensored)
    {
        groupEnds.Add((Failures.Count, Suspensions.Count, Intervals.Count));
        IsFailureCensored &= isFailureCensored;
    }

    private static Label LabelAt(List<Label> labels, int index) => index < labels.Count ? labels[index] : Label.None;

    private static void SetLabel(List<Label> labels, int index, in Label label)
    {
        if (label is { Cell: 0, Mode: 0, EnteredLate: false, Until: double.NaN })
        {
            return;
        }

        while (labels.Count < index)
        {
            labels.Add(Label.None);
        }

        labels.Add(label);
    }

    private (int Failures, int Suspensions, int Intervals) StartOf(int group) =>
        group == 0 ? default : groupEnds[group - 1];
}
