namespace Lifebound.Inference.Numerics;

/// <summary>An open range of values.</summary>
internal readonly record struct Support(double Lower, double Upper)
{
    public static readonly Support Positive = new(0, double.PositiveInfinity);
    public static readonly Support Unit = new(0, 1);
    public static readonly Support Real = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool Contains(double x) => x > Lower && x < Upper;

    /// <summary>The logit, logarithm or identity: whichever stretches the range over the whole line.</summary>
    public Vec Link(in Vec x) =>
        double.IsFinite(Upper) ? Log(Max(x - Lower, 0)) - Log(Max(Upper - x, 0))
        : double.IsFinite(Lower) ? Log(Max(x - Lower, 0))
        : x;

    public double Unlink(double linked) =>
        double.IsFinite(Upper) ? Lower + ((Upper - Lower) / (1 + Math.Exp(-linked)))
        : double.IsFinite(Lower) ? Lower + Math.Exp(linked)
        : linked;
}
