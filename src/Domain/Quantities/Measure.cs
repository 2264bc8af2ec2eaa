namespace Lifebound.Domain.Quantities;

/// <summary>What the values of a quantity are.</summary>
public enum Measure
{
    /// <summary>Numbers with no set unit, such as a parameter or a ratio.</summary>
    Number,

    /// <summary>Times, in the unit of the data.</summary>
    Time,

    /// <summary>Rates, for each unit of time.</summary>
    Rate,

    /// <summary>Probabilities, or differences of two.</summary>
    Probability,

    /// <summary>Shares of the failures.</summary>
    Share,

    /// <summary>Numbers of failures.</summary>
    Count,
}
