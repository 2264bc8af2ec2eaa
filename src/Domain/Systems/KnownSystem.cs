using Lifebound.Domain.Models;

namespace Lifebound.Domain.Systems;

/// <summary>
/// A system that works while at least <paramref name="Required"/> of its independent components withstand the stress.
/// </summary>
public sealed record KnownSystem(int Required, IReadOnlyList<Distribution> Components);
