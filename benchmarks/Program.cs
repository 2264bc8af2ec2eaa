using Lifebound.Benchmarks.Coverage;
using Lifebound.Benchmarks.Speed;

switch (args)
{
    case ["speed", .. var names]:
        return SideBySide.Run(names);
    case ["scaling"]:
        Scaling.Run();
        return 0;
    case ["portable"]:
        return Portability.Run();
    case ["answers"]:
        Portability.PrintAnswers();
        return 0;
    case ["coverage", .. var options]:
        CoverageTable.Run(options);
        return 0;
    default:
        Console.Error.WriteLine("""
            usage: dotnet run --project benchmarks -- COMMAND
              speed [ROW...]   each row beside R or NumPy, with its floor
              scaling          two cores against one, verify, the general path, ten times the data
              portable         the same answers with vector instructions turned off
              coverage [--replications N] [--seed N] [--families A,B] [--schemes A,B] [--failures N,M] [--methods A,B]
                       [--part life|system] [--csv FILE] [--from FILE]
            """);
        return 2;
}
