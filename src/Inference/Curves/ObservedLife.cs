using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;

namespace Lifebound.Inference.Curves;

/// <summary>What was seen of some units, with no model. <see cref="FittedLife"/> parts it by cell or mode.</summary>
public sealed class ObservedLife
{
    private readonly LifeData? source;

    internal ObservedLife(IEnumerable<UnitRow> rows) => Rows = [.. rows];

    internal ObservedLife(LifeData data)
        : this(data.Rows) => source = data;

    /// <summary>The earliest age at which a unit was watched; null unless every unit entered late.</summary>
    public double? FirstEntry => Rows.Length > 0 && Array.TrueForAll(Rows, row => row.Label.EnteredLate)
        ? Rows.Min(row => row.Label.Entry)
        : null;

    /// <summary>How many separate tests the units come from. A part of a sample counts as one.</summary>
    public int GroupCount => source?.GroupCount ?? 1;

    internal UnitRow[] Rows { get; }

    /// <summary>The units of a sample, with the suspensions that its plans imply.</summary>
    /// <exception cref="RefusedException">The sample has faults.</exception>
    public static ObservedLife Of(Sample sample)
    {
        var faults = new FaultList();
        SampleChecks.Check(sample, "/sample", faults);
        Binding.Refuse(faults.ToList());
        return new(LifeData.From(sample));
    }

    /// <summary>The units of one of the sample's groups, counted from 0.</summary>
    public ObservedLife Group(int index) => source is null && index == 0 ? this
        : index >= 0 && index < GroupCount ? new(source!.RowsOf(index))
        : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>The same units on another scale of time, by a map that never falls.</summary>
    public ObservedLife Rescaled(Func<double, double> map) => new(Rows.Select(row => Mapped(row, map)));

    /// <summary>The Kaplan-Meier estimate of the survival, or Turnbull's where there are intervals.</summary>
    /// <param name="survivalAtEntry">The share that lives to <see cref="FirstEntry"/>, which no data show.</param>
    /// <param name="cancellation">Ends a long computation.</param>
    public KaplanMeier Estimate(double survivalAtEntry = 1, CancellationToken cancellation = default) =>
        new(Rows, survivalAtEntry, cancellation);

    internal static bool IsInterval(UnitRow row) => !row.IsExact && !row.IsSuspended;

    /// <summary>An interval's units, taken to have failed halfway through the part of it that was watched.</summary>
    internal static UnitRow AtMidpoint(UnitRow row)
    {
        if (!IsInterval(row))
        {
            return row;
        }

        var start = Math.Max(row.From, row.Label.Entry);
        var middle = ((double.IsFinite(start) ? start : Math.Min(0, row.To)) + row.To) / 2;
        return row with { From = middle, To = middle };
    }

    internal static UnitRow Mapped(UnitRow row, Func<double, double> map)
    {
        var from = double.IsFinite(row.From) ? Math.Min(map(row.From), double.MaxValue) : row.From;
        var to = row.IsExact ? from : row.IsSuspended ? row.To : Math.Min(map(row.To), double.MaxValue);
        var label = row.Label.EnteredLate ? row.Label with { Entry = map(row.Label.Entry) } : row.Label;
        return new(from, to, row.Count, label);
    }
}
