using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Numerics;

/// <summary>Scratch space that grows to the largest size asked of it, so that repeated use allocates nothing.</summary>
internal sealed class Buffer<T>
{
    private T[] items = [];

    /// <summary>The contents are whatever the last use left, unless the buffer had to grow.</summary>
    [MethodImpl(Inline)]
    public Span<T> Take(int count)
    {
        if (items.Length < count)
        {
            items = new T[Math.Max(count, 2 * items.Length)];
        }
        return items.AsSpan(0, count);
    }
}

internal static class ListSpans
{
    [MethodImpl(Inline)]
    public static Span<T> AsSpan<T>(this List<T> list) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(list);

    /// <summary>Sets the length, and leaves new items for the caller to fill.</summary>
    public static Span<T> Resize<T>(this List<T> list, int count)
    {
        System.Runtime.InteropServices.CollectionsMarshal.SetCount(list, count);
        return list.AsSpan();
    }
}
