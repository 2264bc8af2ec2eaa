using MathNet.Numerics;

namespace Lifebound.Inference.Numerics;

internal static class Harmonic
{
    /// <summary>The harmonic number ψ(a + 1) − ψ(1) at a = e^x, for any x.</summary>
    public static Vec OfExp(in Vec x) => Map(x, static log => log switch
    {
        < -12 => Math.Exp(log) * (Math.PI * Math.PI / 6 - 1.2020569031595942 * Math.Exp(log)),
        > 36 => log + Constants.EulerMascheroni,
        _ => SpecialFunctions.DiGamma(1 + Math.Exp(log)) + Constants.EulerMascheroni,
    });
}
