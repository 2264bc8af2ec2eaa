using Lifebound.Domain.Samples;

namespace Lifebound.Api.Samples.Import;

/// <summary>A file, read as a sample that carries its unit and the warnings of the import.</summary>
internal sealed record ImportedFile(Sample Sample, Reading Read, SampleSummary Summary, TablePreview Table);

/// <summary>What an imported sample holds.</summary>
/// <param name="Failures">Units that failed at a known time.</param>
/// <param name="Intervals">Units that failed within an interval, or by a first inspection.</param>
/// <param name="Suspensions">Units that were still working.</param>
internal sealed record SampleSummary(long Failures, long Intervals, long Suspensions)
{
    /// <summary>The failure modes, in order of first appearance.</summary>
    public IReadOnlyList<string>? Modes { get; init; }

    /// <summary>The stresses and groups.</summary>
    public IReadOnlyList<ConditionSummary>? Conditions { get; init; }
}

/// <summary>A stress or a grouping of an imported sample.</summary>
/// <param name="Variable">Its name in `at` and in `terms`.</param>
/// <param name="Levels">Its first 50 different values.</param>
internal sealed record ConditionSummary(string Variable, IReadOnlyList<Condition> Levels)
{
    /// <summary>`celsius`, `kelvin` or `fahrenheit`, where its name says that it is a temperature.</summary>
    public string? Temperature { get; init; }
}

/// <summary>How a file was read.</summary>
/// <param name="Encoding">The character encoding of a text file.</param>
/// <param name="Separator">
/// What parts the cells of a text file: `comma`, `semicolon`, `tab`, `pipe`, `space` or `none`.
/// </param>
/// <param name="Sheet">The sheet of a workbook.</param>
/// <param name="Decimal">The decimal mark of numbers written as text: `point` or `comma`.</param>
/// <param name="Columns">The name or number of the column used for each role, such as `time` and `status`.</param>
/// <param name="Rows">The rows that were read.</param>
internal sealed record Reading(
    string? Encoding,
    string? Separator,
    string? Sheet,
    string Decimal,
    IReadOnlyDictionary<string, string> Columns,
    RowsRead Rows)
{
    /// <summary>Named columns that were not used.</summary>
    public IReadOnlyList<string>? IgnoredColumns { get; init; }

    /// <summary>What each value of the status column was taken for: `failure` or `suspension`.</summary>
    public IReadOnlyDictionary<string, string>? Statuses { get; init; }

    /// <summary>The names of the sample's groups, in order.</summary>
    public IReadOnlyList<string>? Groups { get; init; }
}

/// <summary>Rows are numbered from 1, as an editor or a spreadsheet shows them.</summary>
/// <param name="Header">The row with the column names, if there is one.</param>
/// <param name="First">The first row of data.</param>
/// <param name="Last">The last row of data.</param>
/// <param name="Used">Rows that went into the sample.</param>
/// <param name="Skipped">Rows that were left out, other than the header and empty ones. The warnings name them.</param>
internal sealed record RowsRead(int? Header, int First, int Last, int Used, int Skipped);
