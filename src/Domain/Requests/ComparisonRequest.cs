using Lifebound.Domain.Models;
using Lifebound.Domain.Systems;

namespace Lifebound.Domain.Requests;

/// <summary>
/// A request for the reliability of known systems under one stress, and for how their strengths are ordered.
/// </summary>
public sealed record ComparisonRequest(Distribution Stress, IReadOnlyList<KnownSystem> Systems);
