using Lifebound.Domain.Results;

namespace Lifebound.Inference;

/// <summary>The warnings of one result, each once, in the order that they arose.</summary>
internal sealed class WarningLog
{
    private readonly List<Warning> warnings = [];

    public IReadOnlyList<Warning> All => warnings;

    public void Add(string code, FormattableString message)
    {
        var warning = new Warning(code, FormattableString.Invariant(message));
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}

internal static class Reported
{
    /// <summary>Results hold no infinity and no NaN. Adding zero also turns −0 into 0.</summary>
    public static double? OrNull(this double value) => double.IsFinite(value) ? value + 0.0 : null;
}
