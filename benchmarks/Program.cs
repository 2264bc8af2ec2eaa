using Lifebound.Benchmarks.Audit;
using Lifebound.Benchmarks.Speed;

switch (args)
{
    case ["speed", .. var names]:
        return SideBySide.Run(names);
    case ["ordinary", .. var names]:
        return Sweep.RunKnown(names);
    case ["sweep", .. var options]:
        return Sweep.Run(new(options));
    case ["threshold"]:
        return ThresholdFits.Run();
    case ["release", var other]:
        return OtherBuild.Run(other);
    case ["scaling", .. var parts]:
        Scaling.Run(parts);
        return 0;
    case ["portable"]:
        return Portability.Run();
    case ["answers"]:
        Portability.PrintAnswers();
        return 0;
    case ["audit", .. var options]:
        return AuditCommand.Run(new(options));
    default:
        Console.Error.WriteLine("""
            usage: dotnet run --project benchmarks -- COMMAND
              speed [ROW...]   each row beside R or NumPy, with its floor
              ordinary [NAME...]
                               the requests in benchmarks/requests and their reports, beside R's bootstrap
              sweep [--seed N] [--designs N] [--kinds A,B] [--only N,M]
                               the same for default requests drawn at random
              sweep --work [--verify REPLICATIONS] [--seed N] [--designs N]
                               how well their work and their time left are foreseen
              threshold        a thousand three-parameter Weibull fits beside SciPy's
              release DLL      the rows of speed beside another build's Lifebound.Benchmarks.dll
              scaling [cores|calibration|forecasts|families|rows|own]...
                               our work against our own
              portable         the same answers with vector instructions turned off
              audit [--seed N] [--designs N] [--replications N] [--delivered N] [--kinds A,B] [--only N,M]
                    [--methods A,B] [--csv FILE]
                               the coverage of designs drawn at random
              audit --warnings [--seed N] [--designs N] [--replications N]
                               how often each warning is raised on sound data
            """);
        return 2;
}
