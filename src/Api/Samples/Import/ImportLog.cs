using Lifebound.Api.Platform;
using Lifebound.Api.Wire;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>The faults, guesses and skipped rows of one import.</summary>
internal sealed class ImportLog
{
    private const int MostRowsNamed = 10;
    private const int MostFaults = 10_000;

    private readonly FaultList faults = new();
    private readonly List<Warning> warnings = [];
    private readonly OrderedDictionary<string, (List<int> Named, int Count)> skipped = [];

    public int SkippedRows => skipped.Values.Sum(rows => rows.Count);

    public List<Warning> Warnings =>
    [
        .. warnings,
        .. skipped.Select(each => new Warning(
            "skipped-rows",
            $"Left out {each.Key}: row{(each.Value.Count > 1 ? "s" : "")} {string.Join(", ", each.Value.Named)}"
            + (each.Value.Count > MostRowsNamed ? $" and {each.Value.Count - MostRowsNamed} more." : "."))),
    ];

    /// <summary>Refuses the file as a whole. The pointer names the option that settles the matter, if one does.</summary>
    public static ProblemException Refuse(string? option, string detail) =>
        Refusal.Of(StatusCodes.Status422UnprocessableEntity, option is null ? "" : $"/{option}", detail);

    public static ProblemException Refuse(int row, string detail) => Refuse($"rows/{row}", detail);

    public static string List(IEnumerable<string> texts)
    {
        var first = texts.Take(13).Select(Spelling.Quote).ToList();
        return string.Join(", ", first.Take(12)) + (first.Count > 12 ? " and more" : "");
    }

    public void Warn(string code, string message) => warnings.Add(new Warning(code, message));

    /// <param name="reason">Completes "Left out ...".</param>
    public void Skip(Row row, string reason)
    {
        var (named, count) = skipped.TryGetValue(reason, out var rows) ? rows : ([], 0);
        if (count < MostRowsNamed)
        {
            named.Add(row.Number);
        }

        skipped[reason] = (named, count + 1);
    }

    public void Fault(Row row, string column, string detail)
    {
        faults.Add($"/rows/{row.Number}", $"Row {row.Number}, column {column}: {detail}");
        if (faults.Count >= MostFaults)
        {
            faults.Add("", $"Reading stopped at row {row.Number}, after {MostFaults} faults.");
            ThrowIfFaulty();
        }
    }

    public void ThrowIfFaulty() => Refusal.IfAny(faults.ToList());
}
