using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;

namespace Lifebound.Inference.Diagnostics;

/// <summary>
/// What a sample brings to a result whatever the fit: its own warnings, and what the model leaves unused.
/// </summary>
internal static class SampleWarnings
{
    /// <summary>Those that came with it, as from an import.</summary>
    public static void Repeat(Sample sample, WarningLog warnings)
    {
        foreach (var warning in sample.Warnings)
        {
            warnings.Add(warning);
        }
    }

    /// <param name="sides">The strength and the stress.</param>
    public static void OfUnits(Sample[] sides, WarningLog warnings)
    {
        if (sides is [{ TimeUnit: { } strength }, { TimeUnit: { } stress }] && strength != stress)
        {
            warnings.Add(
                WarningCodes.UnitsDiffer,
                $"The strength is in {Spelling.Quote(strength)} and the stress in {Spelling.Quote(stress)}, but the "
                    + $"numbers were compared as they stand. Unless those are one unit, convert one side.");
        }
    }

    public static void OfUnused(Sample sample, IEnumerable<string> variables, bool usesModes, WarningLog warnings)
    {
        var used = variables.ToHashSet();
        var unused = sample.Groups.SelectMany(group => group.Records.Select(each => each.At).Append(group.At))
            .SelectMany(conditions => conditions?.Keys ?? [])
            .Where(name => !used.Contains(name))
            .Distinct()
            .Take(10)
            .Select(Spelling.Quote)
            .ToList();
        if (unused.Count > 0)
        {
            warnings.Add(
                WarningCodes.UnusedConditions,
                $"The sample gives {string.Join(", ", unused)}, which no term uses, so units under different "
                    + $"conditions are pooled as one population. Add a term for each that may matter.");
        }

        if (!usesModes && sample.Groups.Any(group => group.Records.Any(each => each.Mode is not null)))
        {
            warnings.Add(
                WarningCodes.UnusedModes,
                $"The sample gives failure modes, but the model has none, so all failures are pooled. "
                    + $"To fit each apart, name them under modes.");
        }
    }
}
