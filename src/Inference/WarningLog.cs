using Lifebound.Domain.Results;

namespace Lifebound.Inference;

/// <summary>The warnings of one result, each once, in the order that they arose.</summary>
internal sealed class WarningLog
{
    private readonly List<Warning> warnings = [];

    public IReadOnlyList<Warning> All => warnings;

    public void Add(string code, InvariantText message) => Add(new Warning(code, message.ToString()));

    public void Add(Warning warning)
    {
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}

/// <summary>An interpolated text whose numbers are written alike in every culture.</summary>
[System.Runtime.CompilerServices.InterpolatedStringHandler]
internal readonly struct InvariantText(int literalLength, int formattedCount)
{
    private readonly System.Text.StringBuilder text = new(literalLength + (8 * formattedCount));

    public static string Of(InvariantText text) => text.ToString();

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted<T>(T value, string? format = null) =>
        text.Append(
            value is IFormattable number
                ? number.ToString(format, System.Globalization.CultureInfo.InvariantCulture)
                : value?.ToString());

    public override string ToString() => text.ToString();
}
