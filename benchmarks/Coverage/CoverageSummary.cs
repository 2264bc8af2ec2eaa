namespace Lifebound.Benchmarks.Coverage;

/// <summary>The coverage table as Markdown: the methods side by side, then every cell that the first of them misses.</summary>
internal static class CoverageSummary
{
    public static void Print(IReadOnlyList<CellResult> results)
    {
        var methods = results.Select(result => result.Method).Distinct().ToList();
        Table("all", _ => "all");
        Table("failures", result => $"{result.Failures}");
        Table("quantity", result => result.Quantity);
        Table("censoring", result => result.Scheme);
        Table("family", result => result.Family);

        Console.WriteLine($"| {methods[0]} misses | censoring | failures | quantity | coverage | truth below | truth above |\n|---|---|--:|---|--:|--:|--:|");
        foreach (var miss in results.Where(result => result.Method == methods[0] && !result.Holds))
        {
            Console.WriteLine($"| {miss.Family} | {miss.Scheme} | {miss.Failures} | {miss.Quantity} | {100 * miss.Coverage:F1} | {100 * miss.Below:F1} | {100 * miss.Above:F1} |");
        }

        void Table(string title, Func<CellResult, string> key)
        {
            Console.WriteLine($"| {title} | {string.Join(" | ", methods.Select(method => $"{method}: cells held | coverage"))} |");
            Console.WriteLine($"|---|{string.Concat(methods.Select(_ => "--:|--:|"))}");
            foreach (var group in results.GroupBy(key))
            {
                Console.WriteLine($"| {group.Key} | {string.Join(" | ", methods.Select(method => Describe([.. group.Where(result => result.Method == method)])))} |");
            }
            Console.WriteLine();
        }
    }

    private static string Describe(CellResult[] cells) => cells.Length == 0 ? " | "
        : $"{cells.Count(cell => cell.Holds)} of {cells.Length} | {100 * cells.Min(cell => cell.Coverage):F1} to {100 * cells.Max(cell => cell.Coverage):F1}";
}
