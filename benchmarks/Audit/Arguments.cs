namespace Lifebound.Benchmarks.Audit;

/// <summary>The options of a command that draws designs.</summary>
internal sealed class Arguments(string[] words)
{
    public int Seed => Number("seed", 1);

    public bool Has(string name) => words.Contains($"--{name}");

    public string? Text(string name) => words.SkipWhile(each => each != $"--{name}").Skip(1).FirstOrDefault();

    public int Number(string name, int otherwise) => Text(name) is { } text ? int.Parse(text, null) : otherwise;

    /// <summary>The designs that are asked for by number and by kind.</summary>
    public AuditDesign[] Designs(int usually)
    {
        var numbers = Text("only")?.Split(',').Select(int.Parse) ?? Enumerable.Range(0, Number("designs", usually));
        var kinds = Text("kinds")?.Split(',') ?? AuditDesign.KindNames;
        return [.. numbers.Select(number => AuditDesign.Draw(Seed, number)).Where(each => kinds.Contains(each.Kind))];
    }
}
