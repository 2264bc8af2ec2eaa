namespace Lifebound.Domain.Quantities;

/// <summary>How a reader wants numbers and names written within a sentence.</summary>
public interface IPhrases
{
    /// <summary>A number as the caller gave it.</summary>
    string Number(double value);

    /// <summary>A time, with its unit where that is known.</summary>
    string Time(double value);

    /// <summary>A length of time, which always names a unit.</summary>
    string Duration(double value);

    /// <summary>A share as a percentage, with its sign.</summary>
    string Percent(double share);

    /// <summary>So many of a thing, as in "3 units".</summary>
    string Count(long value, string noun);

    /// <summary>A name that the caller gave.</summary>
    string Name(string text);

    /// <summary>A parameter with its name, as in "parameter shape".</summary>
    string Parameter(string name);
}
