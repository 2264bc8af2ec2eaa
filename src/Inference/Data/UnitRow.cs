namespace Lifebound.Inference.Data;

/// <summary>What is known of some units besides their outcome.</summary>
/// <param name="Cell">The index of their conditions.</param>
/// <param name="Mode">The index of the mode by which they failed.</param>
/// <param name="Entry">The age at which they came under observation; −∞ for units watched from new.</param>
/// <param name="Until">The age to which they would have been watched; NaN where that was not said.</param>
internal readonly record struct Label(int Cell, int Mode, double Entry, double Until)
{
    public static readonly Label None = new(0, 0, double.NegativeInfinity, double.NaN);

    public bool EnteredLate => Entry > double.NegativeInfinity;
}

/// <summary>
/// Units whose lives ended in (From, To]. The ends are equal for an exact failure, and To is +∞ for a suspension.
/// </summary>
internal readonly record struct UnitRow(double From, double To, double Count, Label Label)
{
    public bool IsExact => From == To;

    public bool IsSuspended => double.IsPositiveInfinity(To);

    /// <summary>Whether they had already failed when they were first looked at.</summary>
    public bool FailedByFirstLook => !IsExact && !IsSuspended && From is double.NegativeInfinity or 0;

    /// <summary>The last age at which they were seen.</summary>
    public double LastSeen => IsSuspended ? From : To;

    /// <summary>One time to stand for the row.</summary>
    public double Middle => double.IsFinite(From + To) ? 0.5 * (From + To) : LastSeen;
}
