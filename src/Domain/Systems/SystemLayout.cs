namespace Lifebound.Domain.Systems;

/// <summary>
/// A system that works while at least <paramref name="Required"/> of its like components withstand the stress.
/// </summary>
public sealed record SystemLayout(int Required = 1, int Components = 1);
