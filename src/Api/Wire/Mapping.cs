using Lifebound.Domain;
using Lifebound.Domain.Checks;

namespace Lifebound.Api.Wire;

/// <summary>
/// Collects what goes wrong while a body becomes a request: missing fields, unknown names, fields that do not belong.
/// A stand-in takes the place of each, so that the rest of the request can still be checked and every fault listed at
/// once.
/// </summary>
internal sealed class Mapping
{
    /// <summary>Bounds the time and memory spent on nonsense.</summary>
    private const int MostFaults = 10_000;

    private readonly FaultList faults = new();
    private readonly HashSet<string> standIns = [];

    public int FaultCount => faults.Count;

    /// <summary>
    /// Adds a fault. Later checks of anything at or under its path would be of a stand-in, and are dropped.
    /// </summary>
    public void Fault(string path, string detail)
    {
        faults.Add(path, detail);
        StandIn(path);
        if (faults.Count >= MostFaults)
        {
            Refusal.IfAny(With([new Fault("", $"Checking stopped after {MostFaults} faults.")]));
        }
    }

    /// <summary>Drops later faults at or under the path.</summary>
    public void StandIn(string path) => standIns.Add(path);

    /// <param name="what">Completes "Give ...".</param>
    public T Required<T>(T? value, string path, string what, T standIn)
        where T : class => value ?? Missing(path, what, standIn);

    /// <param name="what">Completes "Give ...".</param>
    public T Required<T>(T? value, string path, string what, T standIn = default)
        where T : struct => value ?? Missing(path, what, standIn);

    /// <summary>Reports a missing field, unless the object that should hold it is missing too.</summary>
    public T Missing<T>(string path, string what, T standIn)
    {
        if (!IsStandIn(path))
        {
            Fault(path, $"{path[(path.LastIndexOf('/') + 1)..]} is missing. Give {what}.");
        }

        return standIn;
    }

    /// <summary>The value with this kebab-case name; null when the name is absent or unknown.</summary>
    /// <param name="what">With its article: "a method".</param>
    public T? Choice<T>(string? name, string path, string what)
        where T : struct, Enum
    {
        if (name is null)
        {
            return null;
        }

        if (Choices<T>.ByName.TryGetValue(name, out var value))
        {
            return value;
        }

        Fault(path, Spelling.Unknown(name, what, Choices<T>.ByName.Keys));
        return null;
    }

    public T? RequiredChoice<T>(string? name, string path, string what)
        where T : struct, Enum =>
        name is null
            ? Missing<T?>(path, $"one of: {string.Join(", ", Choices<T>.ByName.Keys)}", null)
            : Choice<T>(name, path, what);

    /// <summary>
    /// Reports each field that is given although its owner, such as "the type-i scheme", does not take it.
    /// </summary>
    public void Only(
        string[] taken, string owner, string path, params ReadOnlySpan<(string Name, object? Value)> fields)
    {
        foreach (var (name, value) in fields)
        {
            if (value is not null && !taken.Contains(name))
            {
                var takes = taken.Length > 0 ? $", which takes {string.Join(", ", taken)}" : "";
                Fault($"{path}/{name}", $"{name} does not belong to {owner}{takes}. Leave it out.");
            }
        }
    }

    /// <summary>The faults of the mapping, then those of the later checks that do not concern a stand-in.</summary>
    public List<Fault> With(IEnumerable<Fault> later) =>
        [.. faults.ToList(), .. later.Where(fault => !IsStandIn(fault.Path))];

    private bool IsStandIn(string path)
    {
        for (var end = path.Length; end > 0; end = path.LastIndexOf('/', end - 1))
        {
            if (standIns.Contains(path[..end]))
            {
                return true;
            }
        }

        return false;
    }

    private static class Choices<T>
        where T : struct, Enum
    {
        public static readonly OrderedDictionary<string, T> ByName =
            new(Enum.GetValues<T>().Select(value => KeyValuePair.Create(value.Name(), value)));
    }
}
