using Lifebound.Domain.Samples;

namespace Lifebound.Domain.Checks;

/// <summary>What makes a list of records well formed, whatever the model.</summary>
internal static class RecordChecks
{
    private static readonly (string Field, Func<UnitRecord, double?> Value)[] Times =
    [
        ("/time", each => each.Time),
        ("/from", each => each.From),
        ("/to", each => each.To),
        ("/entry", each => each.Entry),
        ("/until", each => each.Until),
    ];

    /// <summary>Returns the units, and those among them that failed at a known time.</summary>
    public static (double Units, double TimedFailures) Check(
        IReadOnlyList<UnitRecord> records,
        string path,
        FaultList faults)
    {
        // Most records are a time and a status, and a million of those should cost one pass.
        var units = 0.0;
        var timedFailures = 0.0;
        var arePlain = true;
        foreach (var record in records)
        {
            units += record.Count;
            timedFailures += record is { Time: not null, Failed: true } ? record.Count : 0;
            arePlain &= IsPlainAndSound(record);
        }

        if (!arePlain)
        {
            CheckEach(records, path, faults);
        }

        return (units, timedFailures);
    }

    private static void CheckEach(IReadOnlyList<UnitRecord> records, string path, FaultList faults)
    {
        void Each(string field, Func<UnitRecord, bool> isFaulty, Func<UnitRecord, string> detail) =>
            faults.AddEach(records, path, isFaulty, detail, field);

        foreach (var (field, value) in Times)
        {
            Each(
                field,
                each => !double.IsFinite(value(each) ?? 0),
                each => $"{value(each)} is not a finite number. Give an age, or leave the field out.");
        }

        Each(
            "",
            each => each is { Time: null, From: null, To: null },
            _ => "The record has no time. Give time with failed, or from and to.");
        Each(
            "/time",
            each => each.Time is not null && (each.From ?? each.To) is not null,
            _ => "The record has both a time and an interval. Give time with failed, or from and to.");
        Each(
            "/failed",
            each => each is { Time: not null, Failed: null },
            _ => "failed is missing. Give true for a failure at this time, or false for a unit still working.");
        Each(
            "/failed",
            each => each is { Time: null, To: not null, Failed: false },
            _ => "An interval with an end is a failure within it. Leave out failed, or give a working unit's time.");
        Each(
            "/to",
            each => each is { Time: null, From: not null, To: null, Failed: true },
            _ => "The unit failed, but its interval has no end. Give to, the age at which it was found failed.");
        Each(
            "/to",
            each => each.From >= each.To,
            each =>
                $"The interval ends at {each.To}, not after its start at {each.From}. "
                + $"Swap the two, or give a known failure time as time.");
        Each(
            "/count",
            each => each.Count < 1,
            each => $"The count is {each.Count}, but must be at least 1. Leave out a record with no units.");
        Each(
            "/mode",
            each => each is { Mode: not null, IsFailure: false },
            each =>
                $"The unit is suspended, but has the failure mode {Spelling.Quote(each.Mode!)}. "
                + $"Leave out the mode, or mark it as failed.");
        Each("/entry", IsBeforeEntry, each =>
            $"The unit came under observation at {each.Entry}, so nothing can have been seen of it at "
            + $"{SeenAt(each)}. Give both as ages, counted from the same start.");
        Each(
            "/until",
            each => each.Until < LastAge(each),
            each =>
                $"until is {each.Until}, before the unit's own time of {LastAge(each)}. "
                + $"Give the age to which it would have been watched had it not failed.");
    }

    private static bool IsPlainAndSound(UnitRecord record) =>
        record
            is
        {
            Time: { } time,
            Failed: not null,
            From: null,
            To: null,
            Count: > 0,
            Mode: null,
            Entry: null,
            Until: null
        }
        && double.IsFinite(time);

    private static double? LastAge(UnitRecord record) => record.Time ?? record.To ?? record.From;

    private static double? SeenAt(UnitRecord record) => record.From < record.Entry ? record.From : LastAge(record);

    /// <summary>An interval from zero is open, and so starts at the entry.</summary>
    private static bool IsBeforeEntry(UnitRecord record) =>
        record.Time < record.Entry
        || record.To <= record.Entry
        || (record.From < record.Entry && (record.From != 0 || record.To is null));
}
