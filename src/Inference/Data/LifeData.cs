using System.Runtime.CompilerServices;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Samples;

namespace Lifebound.Inference.Data;

/// <summary>Units known only to lie on one side of a value.</summary>
internal readonly record struct Censored(double At, double Count);

/// <summary>Units known to have failed in (From, To]; From may be −∞.</summary>
internal readonly record struct Bracketed(double From, double To, double Count);

/// <summary>
/// A sample reduced to failures, withdrawals and intervals, in the caller's units and in no set order. Simulations
/// refill one instance again and again.
/// </summary>
internal sealed class LifeData
{
    private readonly List<(int Failures, int Withdrawals, int Intervals)> groupEnds = [];

    public List<double> Failures { get; } = [];

    public List<Censored> Withdrawals { get; } = [];

    public List<Bracketed> Intervals { get; } = [];

    /// <summary>Whether every test had a set number of failures and withdrew units only at them: what exact theory needs.</summary>
    public bool IsFailureCensored { get; private set; } = true;

    public int GroupCount => groupEnds.Count;

    public double FailureCount => Failures.Count + Intervals.Sum(interval => interval.Count);

    public double UnitCount => FailureCount + Withdrawals.Sum(withdrawal => withdrawal.Count);

    /// <summary>Whether some test ran on after its last failure.</summary>
    public bool HasTimedEnd
    {
        get
        {
            for (var group = 0; group < GroupCount && !IsFailureCensored; group++)
            {
                var last = Greatest(FailuresOf(group));
                foreach (var withdrawal in WithdrawalsOf(group))
                {
                    if (withdrawal.At > last)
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
            Withdrawals.ForEach(withdrawal => last = Math.Max(last, withdrawal.At));
            Intervals.ForEach(interval => last = Math.Max(last, interval.To));
            return last;
        }
    }

    /// <summary>Expects a sample that has passed its checks.</summary>
    public static LifeData From(Sample sample)
    {
        var data = new LifeData();
        foreach (var group in sample.Groups)
        {
            data.Add(group);
        }
        return data;
    }

    public Span<double> FailuresOf(int group) => Failures.AsSpan()[(group == 0 ? 0 : groupEnds[group - 1].Failures)..groupEnds[group].Failures];

    public Span<Censored> WithdrawalsOf(int group) =>
        Withdrawals.AsSpan()[(group == 0 ? 0 : groupEnds[group - 1].Withdrawals)..groupEnds[group].Withdrawals];

    /// <summary>A copy of one group.</summary>
    public LifeData Group(int group)
    {
        var copy = new LifeData();
        copy.Failures.AddRange(FailuresOf(group));
        copy.Withdrawals.AddRange(WithdrawalsOf(group));
        copy.Intervals.AddRange(Intervals.AsSpan()[(group == 0 ? 0 : groupEnds[group - 1].Intervals)..groupEnds[group].Intervals]);
        copy.EndGroup(IsFailureCensored);
        return copy;
    }

    /// <summary>How many of these sorted failures came by a time.</summary>
    public static int CountUpTo(ReadOnlySpan<double> failures, double time)
    {
        var (low, high) = (0, failures.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = failures[middle] <= time ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    public void Clear()
    {
        Failures.Clear();
        Withdrawals.Clear();
        Intervals.Clear();
        groupEnds.Clear();
        IsFailureCensored = true;
    }

    [MethodImpl(Inline)]
    public void Withdraw(double time, double count)
    {
        if (count > 0)
        {
            Withdrawals.Add(new(time, count));
        }
    }

    public void EndGroup(bool isFailureCensored)
    {
        groupEnds.Add((Failures.Count, Withdrawals.Count, Intervals.Count));
        IsFailureCensored &= isFailureCensored;
    }

    private static double Greatest(ReadOnlySpan<double> values)
    {
        var greatest = double.NegativeInfinity;
        foreach (var value in values)
        {
            greatest = value > greatest ? value : greatest;
        }
        return greatest;
    }

    private void Add(SampleGroup group)
    {
        var start = Failures.Count;
        Failures.AddRange(group.Failures);
        var failures = Failures.AsSpan()[start..];
        switch (group.Censoring)
        {
            case TypeIPlan plan:
                Withdraw(plan.EndTime, plan.Units - failures.Length);
                break;
            case TypeIIPlan plan:
                Withdraw(Greatest(failures), plan.Units - failures.Length);
                break;
            case ProgressivePlan plan:
                WithdrawAtFailures(failures, plan.Removals);
                break;
            case ProgressiveHybridPlan plan:
                var running = WithdrawAtFailures(failures, plan.Removals);
                Withdraw(Math.Max(Greatest(failures), plan.EndTime), running);
                break;
        }

        Withdrawals.EnsureCapacity(Withdrawals.Count + group.Suspensions.Count);
        foreach (var suspension in group.Suspensions as Suspension[] ?? [.. group.Suspensions])
        {
            Withdraw(suspension.Time, suspension.Count);
        }
        foreach (var interval in group.Intervals)
        {
            var from = interval.From ?? double.NegativeInfinity;
            if (interval.To is not { } to)
            {
                Withdraw(from, interval.Count);
            }
            else if (interval.Count > 0)
            {
                Intervals.Add(new(from, to, interval.Count));
            }
        }
        EndGroup(group.Censoring is not (TypeIPlan or ProgressiveHybridPlan) && group.Suspensions.Count + group.Intervals.Count == 0);
    }

    /// <summary>Returns the units still running after the last failure.</summary>
    private double WithdrawAtFailures(Span<double> failures, IReadOnlyList<int> removals)
    {
        failures.Sort();
        for (var j = 0; j < failures.Length; j++)
        {
            Withdraw(failures[j], removals[j]);
        }
        return removals.Skip(failures.Length).Sum(removal => removal + 1.0);
    }
}
