namespace Lifebound.Domain;

/// <summary>One reason why a request cannot be analysed.</summary>
/// <param name="Path">
/// Where the fault is, as a JSON pointer into the request, such as <c>/sample/failures/2</c>.
/// </param>
/// <param name="Detail">The value, the rule that it breaks, and the way out.</param>
public sealed record Fault(string Path, string Detail);

/// <summary>Thrown when a request is run although its check lists faults.</summary>
public sealed class RefusedException(IReadOnlyList<Fault> faults)
    : Exception(string.Join(" ", faults.Select(fault => $"{fault.Path}: {fault.Detail}")))
{
    /// <summary>Every reason for the refusal.</summary>
    public IReadOnlyList<Fault> Faults { get; } = faults;
}
