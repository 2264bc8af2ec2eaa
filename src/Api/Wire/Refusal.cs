using Lifebound.Api.Platform;
using Fault = Lifebound.Domain.Fault;

namespace Lifebound.Api.Wire;

/// <summary>Ends a request with a problem document.</summary>
internal static class Refusal
{
    public static ProblemException Of(int status, IEnumerable<Fault> faults) =>
        new(Problems.Of(status, faults.Select(fault => new Platform.Fault(fault.Path, fault.Detail))));

    public static ProblemException Of(int status, string path, string detail) => Of(status, [new Fault(path, detail)]);

    /// <summary>Answers 422 if there are any faults.</summary>
    public static void IfAny(IReadOnlyCollection<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw Of(StatusCodes.Status422UnprocessableEntity, faults);
        }
    }
}
