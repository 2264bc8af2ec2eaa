using Lifebound.Domain.Results;

namespace Lifebound.Inference.Comparisons;

/// <summary>One measure of two systems at one place. A difference within the tolerance is a tie.</summary>
/// <param name="LogChance">How likely the place is; a witness is drawn from the likely ones.</param>
internal readonly record struct Reading(double[] At, double First, double Second, double Tolerance, double LogChance);

/// <summary>
/// An order holds if one system's measure is nowhere below the other's. Null is an order that does not apply.
/// </summary>
internal sealed record Finding(Ordering? Value, Witness? Witness = null)
{
    public static Finding None { get; } = new(Value: null);

    public bool IsNeither => Value == Ordering.Neither;

    /// <summary>
    /// What refutes an order refutes those that imply it, though their own measures cross only beyond the grid.
    /// </summary>
    public Finding Implying(Finding weaker) => weaker.IsNeither && !IsNeither ? weaker : this;

    public static Finding From(string measure, IEnumerable<Reading> readings)
    {
        var sides = readings
            .Where(each => Math.Abs(each.First - each.Second) > each.Tolerance)
            .ToLookup(each => each.First > each.Second);
        return (sides.Contains(true), sides.Contains(false)) switch
        {
            (true, true) => new(Ordering.Neither, new(measure, Clearest(sides[true]), Clearest(sides[false]))),
            (true, false) => new(Ordering.Greater),
            (false, true) => new(Ordering.Less),
            _ => new(Ordering.Equal),
        };
    }

    private static WitnessPoint Clearest(IEnumerable<Reading> readings)
    {
        var best = readings.MaxBy(each =>
            Math.Log(Math.Min(Math.Abs(each.First - each.Second), 1)) + 0.25 * Math.Max(each.LogChance, -1e3));
        return new(best.At, best.First.OrNull(), best.Second.OrNull());
    }
}
