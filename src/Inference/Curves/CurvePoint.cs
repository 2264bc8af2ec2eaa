namespace Lifebound.Inference.Curves;

/// <summary>A point of a curve.</summary>
/// <param name="X">Its place, usually a time.</param>
/// <param name="Y">The curve's value there.</param>
public readonly record struct CurvePoint(double X, double Y);
