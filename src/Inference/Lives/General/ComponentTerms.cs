using Lifebound.Inference.Data;
using Lifebound.Inference.Families;

namespace Lifebound.Inference.Lives;

/// <summary>
/// A part of the log-likelihood, with its gradient and its information: minus its second derivatives.
/// </summary>
internal interface ILikelihoodTerms
{
    /// <summary>About the work of <see cref="Add"/> on the sample that is loaded.</summary>
    double Cost { get; }

    void Load(LaneSample sample);

    /// <summary>Adds to the gradient and to the lower triangle of the information, unless those are empty.</summary>
    Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information);
}

/// <summary>
/// One component's rows, on its family's axis. Each row is a run of vectors: its count, its y, the start of its
/// interval and its covariates. A late entry is a suspension with a negative count. Another mode's failure within
/// an interval is a suspension at its middle, which is near the truth only where intervals are narrow.
/// </summary>
internal abstract class ComponentTerms(ComponentFrame frame) : ILikelihoodTerms
{
    protected const int Count = 0;
    protected const int Y = 1;
    protected const int Start = 2;
    protected const int FirstCovariate = 3;

    private readonly Component component = frame.Component;
    private readonly List<Vec> failures = [];
    private readonly List<Vec> suspensions = [];
    private readonly List<Vec> intervals = [];

    public abstract double Cost { get; }

    protected ComponentFrame Frame => frame;

    protected Family Family { get; } = frame.Component.Family;

    protected int Stride { get; } = FirstCovariate + frame.Component.SlopeCount;

    protected ReadOnlySpan<Vec> Failures => failures.AsSpan();

    protected ReadOnlySpan<Vec> Suspensions => suspensions.AsSpan();

    protected ReadOnlySpan<Vec> Intervals => intervals.AsSpan();

    /// <summary>The exact failures in each lane.</summary>
    protected Vec ExactCount { get; private set; }

    /// <summary>Σ ln dy/dx over the failures: the part of the log-likelihood that no parameter changes.</summary>
    protected Vec AxisLogSlope { get; private set; }

    public static ComponentTerms Of(ComponentFrame frame) =>
        frame.Component.IsLinear ? new LinearTerms(frame) : new CurvedTerms(frame);

    public void Load(LaneSample sample)
    {
        failures.Clear();
        suspensions.Clear();
        intervals.Clear();
        failures.EnsureCapacity(sample.Failures.Count * Stride);
        suspensions.EnsureCapacity(sample.Suspensions.Count * Stride);
        Vec exact = 0;
        Vec logSlope = 0;
        foreach (ref readonly var row in sample.Failures.AsSpan())
        {
            var count = CountOf(row);
            if (!(count > 0).Any)
            {
                continue;
            }

            var own = component.Mode is { } mode ? AreEqual(row.Mode, mode) & count : count;
            var y = Family.Axis.Forward(row.From);
            Append(failures, own, y, double.NegativeInfinity, row.Cell);
            AppendSuspension(count - own, y, row.Cell);
            exact += own;
            logSlope += (own > 0) & (own * Family.Axis.LogSlope(row.From, y));
        }

        foreach (ref readonly var row in sample.Suspensions.AsSpan())
        {
            if (CountOf(row) is var count && (count > 0).Any)
            {
                AppendSuspension(count, Family.Axis.Forward(row.From), row.Cell);
            }
        }

        foreach (ref readonly var row in sample.Entries.AsSpan())
        {
            AppendSuspension(-CountOf(row), Family.Axis.Forward(row.From), row.Cell);
        }

        foreach (ref readonly var row in sample.Intervals.AsSpan())
        {
            var all = CountOf(row);
            var count = component.Mode is { } mode ? AreEqual(row.Mode, mode) & all : all;
            if ((count < all).Any)
            {
                AppendSuspension(all - count, Family.Axis.Forward(Middle(row)), row.Cell);
            }

            if (!(count > 0).Any)
            {
                continue;
            }

            var from = Family.Axis.Forward(row.From);
            var to = Family.Axis.Forward(row.To);
            var isClosed = to < Family.AxisSupport.Upper;
            Append(
                intervals,
                isClosed & count,
                to,
                Select(from > Family.AxisSupport.Lower, from, double.NegativeInfinity),
                row.Cell);
            AppendSuspension(~isClosed & count, from, row.Cell);
        }

        ExactCount = exact;
        AxisLogSlope = logSlope;
    }

    public abstract Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information);

    /// <summary>Of an interval; or its one finite end.</summary>
    private Vec Middle(in LaneRow row)
    {
        var from = Max(row.From, Family.Support.Lower);
        return Select(IsFinite(from + row.To), 0.5 * (from + row.To), Select(IsFinite(from), from, row.To));
    }

    private Vec CountOf(in LaneRow row) =>
        component.Takes is { } takes ? row.Count * Map(row.Cell, cell => takes((int)cell) ? 1 : 0) : row.Count;

    /// <summary>A unit withdrawn before any can fail says nothing.</summary>
    private void AppendSuspension(in Vec count, in Vec y, in Vec cells) =>
        Append(suspensions, (y > Family.AxisSupport.Lower) & count, y, double.NegativeInfinity, cells);

    private void Append(List<Vec> rows, in Vec count, in Vec y, in Vec start, in Vec cells)
    {
        var isUsed = Abs(count) > 0;
        if (!isUsed.Any)
        {
            return;
        }

        var row = rows.Resize(rows.Count + Stride)[^Stride..];
        row[Count] = count;
        if (!component.IsLinear)
        {
            row[Y] = Select(isUsed, y, frame.Anchor);
            row[Start] = Select(isUsed, start, double.NegativeInfinity);
            return;
        }

        var line = frame.Anchor + Gather(cells, row[FirstCovariate..]);
        row[Y] = isUsed & ((y - line) * (1 / frame.Unit));
        row[Start] = Select(isUsed, (start - line) * (1 / frame.Unit), double.NegativeInfinity);
    }

    /// <summary>
    /// Fills the covariates of each lane's cell, and returns the rough line there with the known shift.
    /// </summary>
    private Vec Gather(in Vec cells, Span<Vec> into)
    {
        if (component.Covariates is not { } covariates)
        {
            return 0;
        }

        Vec line;
        if (AreEqual(cells, cells.First).All)
        {
            var x = covariates[(int)cells.First];
            line = x[^1];
            for (var j = 0; j < into.Length; j++)
            {
                into[j] = x[j];
            }
        }
        else
        {
            var lanes = System.Runtime.InteropServices.MemoryMarshal.Cast<Vec, double>(into);
            Span<double> shifts = stackalloc double[Lanes];
            for (var lane = 0; lane < Lanes; lane++)
            {
                var x = covariates[(int)cells[lane]];
                shifts[lane] = x[^1];
                for (var j = 0; j < into.Length; j++)
                {
                    lanes[(j * Lanes) + lane] = x[j];
                }
            }

            line = Vec.Load(shifts);
        }

        for (var j = 0; j < into.Length; j++)
        {
            line = Fma(into[j], frame.Slopes[j], line);
        }

        return line;
    }
}
