using Lifebound.Api.Reports.Text;

namespace Lifebound.Api.Reports.Plots;

/// <summary>
/// An axis: a rising map of values onto 0 to 1, and its ticks. OxyPlot has no probability axis, and its own axes
/// give up near the ends of a double's range, so it is handed places and labels.
/// </summary>
internal sealed class Scale
{
    private readonly Func<double, double> forward;
    private readonly double start, end;

    private Scale(double least, double greatest, Func<double, double> forward)
    {
        (Least, Greatest, this.forward, start, end) = (least, greatest, forward, forward(least), forward(greatest));
        if (!double.IsFinite(end - start) || !double.IsFinite(greatest - least) || !(end > start)
            || greatest - least < 1e-305)
        {
            throw new NoPlotException("Its values lie too far out, or too close together, to be placed on an axis.");
        }
    }

    public double Least { get; }

    public double Greatest { get; }

    public bool IsEven { get; private init; }

    /// <summary>Whether values are probabilities, labelled in percent.</summary>
    public bool IsPercent { get; private init; }

    /// <summary>The names of the rows 0, 1, … from the top, on an axis of rows.</summary>
    public IReadOnlyList<string>? RowNames { get; private init; }

    private bool HasEvenTicks { get; init; }

    public static Scale Even(double least, double greatest, bool percent = false) =>
        new(least, greatest, x => x) { IsEven = true, IsPercent = percent };

    public static Scale Log(double least, double greatest) => new(least, greatest, x => Math.Log(Math.Max(x, 0)));

    public static Scale Warped(
        double least, double greatest, Func<double, double> forward, bool percent = false, bool hasEvenTicks = false) =>
        new(least, greatest, forward) { IsPercent = percent, HasEvenTicks = hasEvenTicks };

    public static Scale Rows(IReadOnlyList<string> names) =>
        new(-0.6, names.Count - 0.4, row => row) { RowNames = names };

    /// <summary>
    /// Holds the finite values with a margin; logarithmic if they are positive and span more than the given ratio.
    /// </summary>
    public static Scale Around(IEnumerable<double?> values, double logRatio = 100, bool percent = false)
    {
        double[] finite = [.. values.OfType<double>().Where(double.IsFinite)];
        if (finite.Length == 0)
        {
            throw new NoPlotException("It has no finite value to show.");
        }
        var (least, greatest) = (finite.Min(), finite.Max());
        if (least > 0 && greatest / least > logRatio)
        {
            var factor = Math.Exp(0.05 * (Math.Log(greatest) - Math.Log(least)));
            return Log(Math.Max(least / factor, double.Epsilon), Math.Min(greatest * factor, double.MaxValue));
        }
        var margin = greatest - least > 1e-13 * Math.Abs(least) ? 0.06 * (greatest - least)
            : least == 0 ? 1
            : 0.05 * Math.Abs(least);
        return Even(least - margin, greatest + margin, percent);
    }

    public double Place(double value) =>
        RowNames is null ? (forward(value) - start) / (end - start) : (end - value) / (end - start);

    /// <summary>Round values whose labels do not touch.</summary>
    /// <param name="room">The share of the axis that a label takes up.</param>
    public IReadOnlyList<(double Place, string Label)> Ticks(Func<string, double> room)
    {
        if (RowNames is not null)
        {
            return [.. RowNames.Select((name, row) => (Place(row), name))];
        }
        bool Clash((double Place, string Label) a, (double Place, string Label) b) =>
            Math.Abs(a.Place - b.Place) < (room(a.Label) + room(b.Label)) / 2;

        var ticks = new List<(double Place, string Label)>();
        var isNarrow = IsEven || HasEvenTicks || (!IsPercent && Least > 0 && Greatest < 3 * Least);
        if (isNarrow || (!IsPercent && Least > 0 && Greatest > 3e4 * Least))
        {
            foreach (var finer in (isNarrow ? Multiples() : Powers()).Select(values => values.Select(Tick).ToList()))
            {
                if (finer.Count > 8 || finer.Zip(finer.Skip(1), Clash).Any(clash => clash))
                {
                    return ticks.Count > 1 ? ticks : [finer[0], finer[^1]];
                }
                ticks = finer.Count > ticks.Count ? finer : ticks;
            }
            return ticks;
        }
        var round = IsPercent ? Probabilities() : RoundValues();
        foreach (var tick in round.Where(value => value >= Least && value <= Greatest).Select(Tick))
        {
            ticks.AddRange(double.IsNaN(tick.Place) || ticks.Exists(other => Clash(tick, other)) ? [] : [tick]);
        }
        return ticks;
    }

    private static IEnumerable<double> Probabilities() =>
    [
        0.1, 0.5, 0.9, 0.01, 0.99, .. Enumerable.Range(3, 13).Select(power => Math.Pow(10, -power)),
        0.999, 0.9999, 0.99999,
        0.05, 0.2, 0.02, 0.7, 0.3, 0.95, 0.8,
        .. Enumerable.Range(3, 8).SelectMany(power => new[] { 5 * Math.Pow(10, -power), 2 * Math.Pow(10, -power) }),
        0.4, 0.6, 0.03, 0.98,
    ];

    private (double Place, string Label) Tick(double value) =>
        (Place(value), IsPercent ? Digits.Percent(value) : Digits.Short(value, 14));

    /// <summary>The multiples of ever finer round steps that lie on the axis.</summary>
    private IEnumerable<double[]> Multiples()
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(Greatest - Least)));
        foreach (var step in new[] { 5, 2, 1, 0.5, 0.2, 0.1 }.Select(multiple => multiple * decade))
        {
            var (first, last) = (Math.Ceiling(Least / step - 1e-9), Math.Floor(Greatest / step + 1e-9));
            yield return [.. Enumerable.Range(0, (int)Math.Clamp(last - first + 1, 0, 100))
                .Select(i => (first + i) * step)];
        }
    }

    /// <summary>The powers of ten that lie on the axis, at ever finer strides.</summary>
    private IEnumerable<double[]> Powers()
    {
        var (first, last) = ((int)Math.Ceiling(Math.Log10(Least)), (int)Math.Floor(Math.Log10(Greatest)));
        foreach (var stride in new[] { 200, 100, 50, 20, 10, 5, 3, 2, 1 })
        {
            yield return [.. Enumerable.Range(first, last - first + 1).Where(power => power % stride == 0)
                .Select(power => Math.Pow(10, power))];
        }
    }

    /// <summary>
    /// The roundest first: powers of ten, their doubles and halves, then even steps for where the axis is stretched.
    /// </summary>
    private IEnumerable<double> RoundValues()
    {
        if (Least <= 0)
        {
            return Multiples().SelectMany(values => values);
        }
        var (first, last) = ((int)Math.Floor(Math.Log10(Least)), (int)Math.Ceiling(Math.Log10(Greatest)));
        double[] powers = [.. Enumerable.Range(first, last - first + 1).Select(power => Math.Pow(10, power))];
        double[] multiples = Greatest > 12 * Least ? [1, 5, 2] : [1, 5, 2, 3, 7, 4, 1.5];
        return multiples.SelectMany(multiple => powers.Select(power => multiple * power))
            .Concat(Multiples().Take(3).SelectMany(values => values));
    }
}
