using System.Text;
using Lifebound.Api.Platform;
using Lifebound.Api.Samples.Import;
using Lifebound.Api.Wire;
using Lifebound.Domain.Checks;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Lifebound.Api.Samples;

/// <summary>
/// Takes the file from a request: the body itself, or the one file of a form, whose other fields count as options.
/// </summary>
internal static class Upload
{
    private const int MostParts = 50;

    public static async Task<(ReadOnlyMemory<byte> File, ImportOptions Options)> ReadAsync(HttpContext context)
    {
        var options = context
            .Request.Query.SelectMany(each => each.Value.Select(value => (each.Key, value ?? "")))
            .ToList();
        var body = await context.ReadBodyAsync();
        var isForm =
            MediaTypeHeaderValue.TryParse(context.Request.ContentType, out var type)
            && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase);
        var file = isForm
            ? await FileOfFormAsync(body, HeaderUtilities.RemoveQuotes(type!.Boundary).ToString(), options)
            : body;
        var faults = new FaultList();
        var read = ImportOptions.Read(options, faults);
        return faults.Count == 0 ? (file, read) : throw Refusal.Of(StatusCodes.Status400BadRequest, faults.ToList());
    }

    private static async Task<byte[]> FileOfFormAsync(
        ReadOnlyMemory<byte> body,
        string boundary,
        List<(string, string)> options)
    {
        var files = new List<byte[]>();
        try
        {
            var form = new MultipartReader(boundary, body.AsStream());
            for (var parts = 0; await form.ReadNextSectionAsync() is { } part; parts++)
            {
                var disposition = parts < MostParts ? part.GetContentDispositionHeader() : null;
                var name = HeaderUtilities
                    .RemoveQuotes((disposition ?? throw new InvalidDataException()).Name)
                    .ToString();
                using var content = new MemoryStream();
                await part.Body.CopyToAsync(content);
                if (name == "file" || disposition.IsFileDisposition())
                {
                    files.Add(content.ToArray());
                }
                else if (content.Length > 0)
                {
                    options.Add(
                        (name, Encoding.UTF8.GetString(content.GetBuffer(), 0, (int)Math.Min(content.Length, 10_000))));
                }
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
        {
            throw Refusal.Of(
                StatusCodes.Status400BadRequest,
                "",
                "The multipart form is malformed. Let the client set Content-Type, as curl -F file=@data.csv does.");
        }

        return files is [var only]
            ? only
            : throw Refusal.Of(
                StatusCodes.Status400BadRequest,
                "/file",
                $"The form has {files.Count} files. Send exactly one, in a field named file.");
    }
}
