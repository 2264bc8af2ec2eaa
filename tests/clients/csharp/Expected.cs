/// <summary>The file that both examples upload, and what must come of it.</summary>
internal static class Expected
{
    public static MemoryStream File() => new("Hours,Status\n31,F\n58,F\n77,F\n90,F\n124,F\n"u8.ToArray());

    /// <summary>Twice the total time over the mean life is chi-squared on 10 degrees of freedom.</summary>
    public static void LowerLimitOfMean(double? limit) =>
        That(Math.Abs((limit!.Value / (2 * 380 / 20.483)) - 1) < 1e-3, $"the lower limit is {limit}");

    public static async Task TextAsync(Stream? stream, string part)
    {
        using var reader = new StreamReader(stream!);
        That((await reader.ReadToEndAsync()).Contains(part), $"an answer lacks {part}");
    }

    public static void That(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }
}
