using System.Text.RegularExpressions;

namespace Lifebound.Domain.Checks;

/// <summary>Collects the faults of one request. Of a flood, it keeps the first few and counts the rest.</summary>
public sealed partial class FaultList
{
    /// <summary>Faults are alike when their paths differ only in list positions.</summary>
    public const int MostAlike = 20;

    private const int MostKinds = 100;

    private readonly List<Fault> faults = [];
    private readonly OrderedDictionary<string, Tally> tallies = [];
    private readonly Tally otherKinds = new() { Listed = MostAlike };

    /// <summary>All faults so far, listed or only counted.</summary>
    public int Count { get; private set; }

    /// <summary>Adds a fault at a JSON pointer.</summary>
    public void Add(string path, string detail)
    {
        var tally = TallyOf(path);
        Count++;
        if (tally.Listed < MostAlike)
        {
            tally.Listed++;
            faults.Add(new Fault(path, detail));
        }
        else
        {
            tally.FirstOmitted ??= path;
            tally.Omitted++;
        }
    }

    /// <summary>
    /// Adds a fault at <c>path/i + field</c> for each faulty item, without wording those that are only counted.
    /// </summary>
    public void AddEach<T>(
        IReadOnlyList<T> items,
        string path,
        Func<T, bool> isFaulty,
        Func<T, string> detail,
        string field = "")
    {
        Tally? tally = null;
        var array = items as T[];
        for (int i = 0, count = items.Count; i < count; i++)
        {
            // An array read through its interface costs more than the check does.
            if (!isFaulty(array is null ? items[i] : array[i]))
            {
                continue;
            }

            tally ??= TallyOf($"{path}/{i}{field}");
            if (tally.FirstOmitted is null)
            {
                Add($"{path}/{i}{field}", detail(items[i]));
            }
            else
            {
                tally.Omitted++;
                Count++;
            }
        }
    }

    /// <summary>The listed faults, and then a count of each kind that was left out.</summary>
    public List<Fault> ToList() =>
        [
            .. faults,
            .. tallies.Values.Append(otherKinds)
                .Where(tally => tally.Omitted > 0)
                .Select(tally => new Fault(
                    tally.FirstOmitted!,
                    $"{tally.Omitted} more like those listed, from here on. Mend them in the same way.")),
        ];

    /// <summary>The JSON pointer to a member whose name the caller chose (RFC 6901).</summary>
    public static string Member(string path, string name) =>
        $"{path}/{Spelling.Shorten(name).Replace("~", "~0").Replace("/", "~1")}";

    private Tally TallyOf(string path)
    {
        var kind = Position().Replace(path, "/");
        if (tallies.TryGetValue(kind, out var tally))
        {
            return tally;
        }

        return tallies.Count < MostKinds ? tallies[kind] = new Tally() : otherKinds;
    }

    [GeneratedRegex("/[0-9]+")]
    private static partial Regex Position();

    private sealed class Tally
    {
        public int Listed { get; set; }

        public int Omitted { get; set; }

        public string? FirstOmitted { get; set; }
    }
}
