using System.IO.Compression;
using System.Net;
using System.Security;
using System.Text;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

/// <summary>Makes files and imports them.</summary>
internal static class Files
{
    public static string Folder { get; } = Path.Combine(Requirements.RepositoryRoot, "tests", "Api.Tests", "Samples");

    public static Task<Reply> ImportAsync(this HttpClient client, byte[] file, string query = "") =>
        client.CallAsync(HttpMethod.Post, $"/v1/samples/import?{query}", new ByteArrayContent(file));

    public static Task<Reply> ImportAsync(this HttpClient client, string text, string query = "") =>
        client.ImportAsync(Encoding.UTF8.GetBytes(text), query);

    /// <summary>
    /// The sample in short: 12 for a failure, 30+ for a suspension, 10..20 for an interval, x3 for a count, a semicolon
    /// between records and | between groups.
    /// </summary>
    public static string Sample(this Reply reply)
    {
        Assert.True(reply.Status == HttpStatusCode.OK, reply.Text);
        var sample = reply.Json["sample"]!;
        return string.Join(" | ", (sample["groups"]?.AsArray().ToArray() ?? [sample]).Select(group => Group(group!)));
    }

    public static string Warnings(this Reply reply) =>
        string.Join('\n', reply.Json["warnings"]!.AsArray().Select(each => $"{each!["code"]}: {each["message"]}"));

    /// <summary>A workbook whose cells are text, numbers, flags or null.</summary>
    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets) =>
        WorkbookOfXml([.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(RowXml))))]);

    public static byte[] WorkbookOfXml(params (string Name, string Rows)[] sheets) => WorkbookOfXml("", "", sheets);

    /// <param name="format">The number format of the cells with <c>s="1"</c>.</param>
    /// <param name="merged">A range such as A2:A3, or an empty text.</param>
    public static byte[] WorkbookOfXml(string format, string merged, params (string Name, string Rows)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            var listed = sheets.Select(
                (sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>");
            var linked = sheets.Select(
                (_, i) =>
                    $"<Relationship Id=\"r{i}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>");
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\">"
                    + $"<sheets>{string.Concat(listed)}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns=\"{Package}\">{string.Concat(linked)}"
                    + $"<Relationship Id=\"s\" Type=\"{Relations}/styles\" Target=\"styles.xml\"/></Relationships>");
            Add(
                "xl/styles.xml",
                $"<styleSheet xmlns=\"{Main}\"><numFmts><numFmt numFmtId=\"164\" formatCode='{format}'/></numFmts>"
                    + "<cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"164\"/></cellXfs></styleSheet>");
            var merges = merged.Length > 0 ? $"<mergeCells><mergeCell ref=\"{merged}\"/></mergeCells>" : "";
            foreach (var (i, sheet) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/sheet{i}.xml",
                    $"<worksheet xmlns=\"{Main}\"><sheetData>{sheet.Rows}</sheetData>{merges}</worksheet>");
            }

            void Add(string name, string xml)
            {
                using var part = archive.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        return file.ToArray();
    }

    private static string Group(JsonNode group)
    {
        if (group["records"] is JsonArray records)
        {
            return string.Join("; ", records.Select(record => Record(record!)));
        }

        var others = (group["suspensions"]?.AsArray() ?? []).Concat(group["intervals"]?.AsArray() ?? []);
        var failures = group["failures"]!.AsArray().Select(time => $"{time}");
        return string.Join(' ', failures.Concat(others.Select(each => Record(each!))));
    }

    private static string Record(JsonNode record)
    {
        var mark = (bool?)record["failed"] == true ? "" : "+";
        var age = record["time"] is { } time ? $"{time}{mark}" : $"{record["from"]}..{record["to"]}";
        var count = record["count"] is { } units ? $"x{units}" : "";
        var details = (record["at"]?.AsObject() ?? [])
            .Concat(record.AsObject().Where(field => field.Key is "mode" or "entry" or "until"))
            .Select(field => $" {field.Key}={field.Value}");
        return age + count + string.Concat(details);
    }

    private static string RowXml(object?[] cells, int row)
    {
        var xml = cells.Select((cell, column) => CellXml(cell, $"{(char)('A' + column)}{row + 1}"));
        return $"<row r=\"{row + 1}\">{string.Concat(xml)}</row>";
    }

    private static string CellXml(object? cell, string address) =>
        cell switch
        {
            null => "",
            string text => $"<c r=\"{address}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            bool flag => $"<c r=\"{address}\" t=\"b\"><v>{(flag ? 1 : 0)}</v></c>",
            _ => $"<c r=\"{address}\"><v>{cell}</v></c>",
        };
}
