using System.Data.Common;
using Dapper;

namespace Lifebound.Api.Jobs.Storage;

/// <summary>
/// A request body in the store. It is kept in parts, since SQLite copies a value twice outside the managed heap, where
/// large blocks are slow to return to the system and count against a container's memory.
/// </summary>
internal static class StoredRequest
{
    /// <summary>Adds the job's <see cref="FirstPart"/>, as <c>@firstPart</c>, if the job itself was added.</summary>
    public const string InsertFirstPart =
        "INSERT INTO job_request_parts (job_id, first_byte, part) SELECT id, 0, @firstPart FROM jobs WHERE id = @Id";

    public const int PartBytes = 64 << 10;

    public static byte[] FirstPart(ReadOnlyMemory<byte> body) => PartFrom(0, body);

    public static async Task WriteLaterPartsAsync(Change change, string id, ReadOnlyMemory<byte> body)
    {
        for (var first = PartBytes; first < body.Length; first += PartBytes)
        {
            await change.ExecuteAsync(
                "INSERT INTO job_request_parts (job_id, first_byte, part) VALUES (@id, @first, @part)",
                new { id, first, part = PartFrom(first, body) });
        }
    }

    /// <param name="owner">Null for a worker, which may read any job's request.</param>
    public static async Task<byte[]?> ReadAsync(DbConnection connection, string id, string? owner)
    {
        // A plain reader: Dapper's unbuffered query cancels after the last row, which opens a new PostgreSQL
        // connection.
        await using var parts = await connection.ExecuteReaderAsync(
            """
            SELECT request_bytes, first_byte, part FROM jobs JOIN job_request_parts ON job_id = id
            WHERE id = @id AND owner = COALESCE(@owner, owner)
            """,
            new { id, owner });
        byte[]? body = null;
        while (await parts.ReadAsync())
        {
            body ??= new byte[parts.GetInt32(0)];
            var first = parts.GetInt32(1);
            var part = await parts.GetFieldValueAsync<byte[]>(2);
            part.CopyTo(body, first);
        }

        return body;
    }

    private static byte[] PartFrom(int first, ReadOnlyMemory<byte> body) =>
        body.Slice(first, Math.Min(PartBytes, body.Length - first)).ToArray();
}
