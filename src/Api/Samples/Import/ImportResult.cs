using Lifebound.Api.Wire;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>A file, read as a sample.</summary>
/// <param name="Sample">The data, ready to post as the `sample` of a request.</param>
/// <param name="Read">How the file was read.</param>
/// <param name="Warnings">Each guess worth checking, and each row that was left out.</param>
internal sealed record ImportResult(SampleBody Sample, Reading Read, IReadOnlyList<Warning> Warnings);

/// <summary>How a file was read.</summary>
/// <param name="Encoding">The character encoding of a text file.</param>
/// <param name="Separator">What parts the cells of a text file: `comma`, `semicolon`, `tab`, `pipe`, `space` or `none`.</param>
/// <param name="Sheet">The sheet of a workbook.</param>
/// <param name="Decimal">The decimal mark of numbers written as text: `point` or `comma`.</param>
/// <param name="Columns">The name or number of the column used for each role, such as `time` and `status`.</param>
/// <param name="Rows">The rows that were read.</param>
internal sealed record Reading(
    string? Encoding, string? Separator, string? Sheet, string Decimal, IReadOnlyDictionary<string, string> Columns, RowsRead Rows)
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
