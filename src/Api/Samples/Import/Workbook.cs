using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Lifebound.Api.Platform;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples.Import;

/// <summary>Finds the sheet of an Excel workbook that holds the data.</summary>
internal static partial class Workbook
{
    /// <summary>A workbook may unpack to this many times the largest body; a million rows take about 100 MB.</summary>
    public const int UnpackedPerBodyByte = 4;

    /// <summary>The reader visits every cell of the rectangle that a sheet's cells span, filled or not.</summary>
    private const long MostCells = 100_000_000;

    private const int MostSheets = 200;
    private const int LongestText = 1 << 20;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Is(ReadOnlySpan<byte> file) =>
        file is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static IExcelDataReader Open(ReadOnlyMemory<byte> file, Limits limits, ImportLog log) =>
        Guarded(() =>
        {
            if (file.Span[0] == 'P' && Unpack(file.AsStream(), limits))
            {
                log.Warn(
                    WarningCodes.UnreadableCells,
                    "The workbook has cells with an error, such as #N/A, or formulas that were never calculated. "
                        + "A row that holds nothing else is left out, so check the number of units against the sheet.");
            }

            return ExcelReaderFactory.CreateReader(file.AsStream());
        });

    public static Table Choose(IExcelDataReader book, ImportOptions options, ImportLog log)
    {
        var sheets = Guarded(() => ListSheets(book));
        if (options.Sheet is { } asked)
        {
            return sheets
                    .Find(sheet =>
                        string.Equals(sheet.Table.Sheet!.Trim(), asked.Trim(), StringComparison.OrdinalIgnoreCase))
                    .Table
                ?? (
                    int.TryParse(asked, out var number) && number >= 1 && number <= sheets.Count
                        ? sheets[number - 1].Table
                        : null)
                ?? throw ImportLog.Refuse(
                    "sheet",
                    Spelling.Unknown(asked, "a sheet of this workbook", sheets.Select(sheet => sheet.Table.Sheet!)));
        }

        var filled = sheets.FindAll(sheet => sheet.Head.Exists(row => row.HasNumber || row.HasDate));
        var best = filled
            .GroupBy(sheet =>
                (
                    sheet.IsVisible,
                    HeaderSearch.HasKnownHeader(sheet.Head, options),
                    sheet.Head.Exists(row => row.HasNumber || row.Cells.Count(cell => cell.IsDate) > 1)))
            .MaxBy(alike => alike.Key)
            ?.ToList();
        if (best is { Count: > 1 })
        {
            var names = best.ConvertAll(sheet => sheet.Table.Sheet!);
            var choices = names.ConvertAll(name => ImportChoice.Of(name, "sheet", name));
            throw ImportLog
                .Refuse("sheet", $"Several sheets hold data: {ImportLog.List(names)}. Name one with sheet=.")
                .Asking("Which sheet holds the data?", null, choices);
        }

        if (best is null && log.Has(WarningCodes.UnreadableCells))
        {
            throw ImportLog.Refuse(
                null,
                "No sheet of the workbook holds a number, only errors such as #N/A or formulas that were never "
                    + "calculated. Open it, correct any errors, and save it.");
        }

        // A sheet with no values is passed on, so that the refusal can say what it does hold.
        var chosen =
            best?[0].Table
            ?? sheets.Find(sheet => sheet.Head.Count > 0).Table
            ?? throw ImportLog.Refuse(null, "Every sheet of the workbook is empty.");
        if (filled.Count > 1)
        {
            var others = filled.Select(sheet => sheet.Table.Sheet!).Where(name => name != chosen.Sheet);
            log.Warn(
                WarningCodes.OtherSheets,
                $"Read the sheet {Spelling.Quote(chosen.Sheet!)}, and not {ImportLog.List(others)}. "
                    + "Give sheet= for another.");
        }

        return chosen;
    }

    private static List<(Table Table, bool IsVisible, List<Row> Head)> ListSheets(IExcelDataReader book)
    {
        if (book.ResultsCount > MostSheets)
        {
            throw ImportLog.Refuse(
                null,
                $"The workbook has {book.ResultsCount} sheets; at most {MostSheets} are read. "
                    + "Save the data in a workbook of its own.");
        }

        var sheets = new List<(Table, bool, List<Row>)>();
        for (var (index, cells) = (0, 0L); index < book.ResultsCount; index++, book.NextResult())
        {
            if ((cells += (long)book.RowCount * Math.Max(book.FieldCount, 10)) > MostCells)
            {
                throw ImportLog.Refuse(
                    null,
                    $"The sheet {Spelling.Quote(book.Name)} spans {book.RowCount} rows and {book.FieldCount} columns, "
                        + $"which takes the workbook past {MostCells} cells. Copy the data into a new workbook.");
            }

            sheets.Add(
                (
                    new Table(RowsOf(book, index)) { Sheet = book.Name },
                    book.VisibleState == "visible",
                    new Table(RowsOf(book)).ReadHead()));
        }

        return sheets;
    }

    /// <param name="sheet">The sheet to go back to; by default, the rest of the current one.</param>
    private static IEnumerable<Row> RowsOf(IExcelDataReader book, int? sheet = null)
    {
        if (sheet is { } index)
        {
            book.Reset();
            for (var i = 0; i < index; i++)
            {
                book.NextResult();
            }
        }

        var cells = new Cell[book.FieldCount];
        var merges = (book.MergeCells ?? []).ToLookup(range => range.FromRow + 1);
        var merged = new (Cell Cell, int LastRow)[cells.Length];
        for (var number = 1; Guarded(book.Read); number++)
        {
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = CellOf(book, i);
            }

            // A merged cell speaks for each row of data that it spans.
            if (merges.Count > 0 && cells.Any(cell => cell.IsNumeric))
            {
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = number <= merged[i].LastRow ? merged[i].Cell : cells[i];
                }

                foreach (var range in merges[number].Where(range => (uint)range.FromColumn < cells.Length))
                {
                    merged[range.FromColumn] = (cells[range.FromColumn], range.ToRow + 1);
                }
            }

            if (Row.Of(number, cells) is { } row && !row.Filled.All(cell => cell.IsError))
            {
                yield return row;
            }
        }
    }

    private static Cell CellOf(IExcelDataReader book, int column) =>
        book.GetValue(column) switch
        {
            null => book.GetCellError(column) is { } error ? new Cell(NameOf(error)) : Cell.Empty,
            string text => Cell.Of(text),
            bool flag => new Cell(flag ? "true" : "false"),
            double number when double.IsFinite(number) => NumberCell(number, book.GetNumberFormatString(column)),
            int number => NumberCell(number, book.GetNumberFormatString(column)),
            TimeSpan span => HoursCell(Math.Round(span.TotalMilliseconds) / TimeSpan.MillisecondsPerHour),
            DateTime date when date == date.Date => new Cell(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
            DateTime date => new Cell(date.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)),
            var other => new Cell(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };

    private static Cell HoursCell(double hours) => new(FormattableString.Invariant($"{hours:0.####} h"), hours);

    /// <summary>A format that shows 500 as 500+ or as &gt;500 marks a suspension.</summary>
    private static Cell NumberCell(double number, string? format)
    {
        var mark = format is not null && MarkedFormat().IsMatch(format) ? "+" : "";
        return new Cell(number.ToString(CultureInfo.InvariantCulture) + mark, number);
    }

    [GeneratedRegex("""^["\\]?>|^[^;]*\+"?(;|$)""")]
    private static partial Regex MarkedFormat();

    private static string NameOf(CellError error) =>
        error switch
        {
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            CellError.NAME => "#NAME?",
            CellError.GETTING_DATA => "#BUSY!",
            _ => $"#{error}!",
        };

    /// <summary>
    /// Measures the archive by unpacking it, since the sizes that it declares may be false.
    /// Tells whether a sheet has errors, or formulas without a value, which the reader takes for empty cells.
    /// </summary>
    private static bool Unpack(Stream file, Limits limits)
    {
        using var archive = new ZipArchive(file);
        const int Overlap = 16;
        var (buffer, hasUnreadable) = (new byte[1 << 16], false);
        var (total, besideSheets, most) = (0L, 0L, (long)limits.BodyBytes * UnpackedPerBodyByte);
        foreach (var entry in archive.Entries)
        {
            using var part = entry.Open();
            var isSheet = entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase);
            var isXml = entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);
            for (var text = 0; part.Read(buffer.AsSpan(Overlap)) is > 0 and var read;)
            {
                total += read;
                besideSheets += isSheet ? 0 : read;
                hasUnreadable |= isSheet && HasCellWithoutValue(buffer.AsSpan(0, Overlap + read));
                text = isXml && !buffer.AsSpan(Overlap, read).Contains((byte)'<') ? text + read : 0;
                if (total > most || besideSheets > limits.BodyBytes || text > LongestText)
                {
                    throw TooLarge(most, limits);
                }

                buffer.AsSpan(read, Overlap).CopyTo(buffer);
            }
        }

        return hasUnreadable;
    }

    private static UnreadableFileException TooLarge(long most, Limits limits)
    {
        var detail =
            $"The workbook is too large once unpacked: the limits are {most} bytes in all, "
            + $"{limits.BodyBytes} beside the sheets and {LongestText} in a cell. "
            + $"Save the data as CSV, or have {Limits.Setting(nameof(Limits.BodyBytes))} raised.";
        return new UnreadableFileException(new ImportRefusal([new("", detail)]) { IsTooLarge = true });
    }

    public static MemoryStream AsStream(this ReadOnlyMemory<byte> memory) =>
        MemoryMarshal.TryGetArray(memory, out var bytes)
            ? new(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
            : new(memory.ToArray());

    private static bool HasCellWithoutValue(ReadOnlySpan<byte> xml) =>
        xml.IndexOf(" t=\"e\""u8) >= 0
        || xml.IndexOf("</f></c>"u8) >= 0
        || xml.IndexOf("</f><v></v>"u8) >= 0
        || xml.IndexOf("</f><v/>"u8) >= 0
        || xml.IndexOf("</f><v />"u8) >= 0;

    /// <summary>A damaged workbook makes the reader throw exceptions of almost any type.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw ImportLog.Refuse(null, "The workbook has a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not UnreadableFileException)
        {
            throw ImportLog.Refuse(
                null,
                "The file is damaged, or is not an Excel workbook. Save the data as xlsx or CSV; "
                    + "with curl, send it with --data-binary or -F, not -d.");
        }
    }
}
