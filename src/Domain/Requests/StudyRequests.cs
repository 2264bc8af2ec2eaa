using System.Collections.ObjectModel;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Models;
using Lifebound.Domain.Systems;

namespace Lifebound.Domain.Requests;

/// <summary>The true distribution of a simulated population, how it is tested, and what the analyst is told.</summary>
public sealed record Population(Distribution Truth, Design Design)
{
    /// <summary>
    /// Parameters that the analysis holds at their true values. Those that a family needs fixed always are.
    /// </summary>
    public IReadOnlyList<string> Known { get; init; } = [];

    /// <summary>Priors for the Bayes methods, by parameter name.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = ReadOnlyDictionary<string, Prior>.Empty;
}

/// <summary>A request to measure interval methods on simulated samples.</summary>
public abstract record StudyRequest
{
    /// <summary>Draws for each replication unless told otherwise: more would not move a coverage.</summary>
    public const int DefaultDraws = 5000;

    private protected StudyRequest() { }

    /// <summary>The quantities, methods and levels.</summary>
    public IntervalOptions Options { get; init; } = new() { Draws = DefaultDraws };

    /// <summary>The tests to simulate.</summary>
    public int Replications { get; init; } = 2000;
}

/// <summary>A study of limits on a life.</summary>
public sealed record LifetimeStudyRequest(Population Population) : StudyRequest;

/// <summary>A study of limits on a system's reliability.</summary>
public sealed record StressStrengthStudyRequest(Population Strength, Population Stress) : StudyRequest
{
    /// <summary>How many components there are, and how many must hold.</summary>
    public SystemLayout System { get; init; } = new();

    /// <summary>Whether the analysis gives strength and stress one shape.</summary>
    public bool CommonShape { get; init; }

    /// <summary>One strength group for each observed stress failure.</summary>
    public bool Nested { get; init; }
}
