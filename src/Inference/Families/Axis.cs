namespace Lifebound.Inference.Families;

/// <summary>The open range of values that a family allows.</summary>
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

/// <summary>The rising, parameter-free transform y(x) that a family applies first. Data pass through it once.</summary>
internal abstract class Axis
{
    public static readonly Axis Identity = new IdentityAxis();
    public static readonly Axis Logarithmic = new LogAxis();

    public abstract Vec Forward(in Vec x);

    public abstract Vec Backward(in Vec y);

    /// <summary>ln dy/dx.</summary>
    public abstract Vec LogSlope(in Vec x, in Vec y);

    private sealed class IdentityAxis : Axis
    {
        public override Vec Forward(in Vec x) => x;

        public override Vec Backward(in Vec y) => y;

        public override Vec LogSlope(in Vec x, in Vec y) => 0;
    }

    private sealed class LogAxis : Axis
    {
        public override Vec Forward(in Vec x) => Log(Max(x, 0));

        public override Vec Backward(in Vec y) => Exp(y);

        public override Vec LogSlope(in Vec x, in Vec y) => -y;
    }
}

/// <summary>y = ln G₀(x), for a baseline G₀.</summary>
internal sealed class BaselineAxis(LifeDistribution baseline) : Axis
{
    public override Vec Forward(in Vec x) => baseline.TailsAt(x).LogCdf;

    public override Vec Backward(in Vec y) => baseline.Quantile(y, Log1MExp(-y));

    public override Vec LogSlope(in Vec x, in Vec y) => baseline.TailsAt(x).LogReversedHazard;
}
