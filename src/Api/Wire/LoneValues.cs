namespace Lifebound.Api.Wire;

/// <summary>
/// The values of a body that stand alone where a list is expected, as R's <c>auto_unbox</c> writes a vector of length
/// one. They are put in brackets before the body is read or stored, so that no later reader meets one.
/// </summary>
internal sealed class LoneValues
{
    private readonly List<(int Offset, byte Bracket)> brackets = [];

    /// <summary>Offsets must be given in rising order.</summary>
    public void Open(long offset) => brackets.Add(((int)offset, (byte)'['));

    public void Close(long offset) => brackets.Add(((int)offset, (byte)']'));

    public ReadOnlyMemory<byte> PutInLists(ReadOnlyMemory<byte> json)
    {
        if (brackets.Count == 0)
        {
            return json;
        }

        var listed = new MemoryStream(json.Length + brackets.Count);
        var copied = 0;
        foreach (var (offset, bracket) in brackets)
        {
            listed.Write(json.Span[copied..offset]);
            listed.WriteByte(bracket);
            copied = offset;
        }

        listed.Write(json.Span[copied..]);
        return listed.GetBuffer();
    }
}
