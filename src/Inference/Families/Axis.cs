namespace Lifebound.Inference.Families;

/// <summary>The rising, parameter-free transform y(x) that a family applies first. Data pass through it once.</summary>
internal abstract class Axis
{
    public static readonly Axis Identity = new IdentityAxis();
    public static readonly Axis Logarithmic = new LogAxis();

    public abstract Vec Forward(in Vec x);

    public abstract Dual Forward(in Dual x);

    public abstract Vec Backward(in Vec y);

    /// <summary>ln dy/dx.</summary>
    public abstract Vec LogSlope(in Vec x, in Vec y);

    private sealed class IdentityAxis : Axis
    {
        public override Vec Forward(in Vec x) => x;

        public override Dual Forward(in Dual x) => x;

        public override Vec Backward(in Vec y) => y;

        public override Vec LogSlope(in Vec x, in Vec y) => 0;
    }

    private sealed class LogAxis : Axis
    {
        public override Vec Forward(in Vec x) => Log(Max(x, 0));

        public override Dual Forward(in Dual x) => Log(x.WithValue(Max(x.Value, 0)));

        public override Vec Backward(in Vec y) => Exp(y);

        public override Vec LogSlope(in Vec x, in Vec y) => -y;
    }
}

/// <summary>y = ln G₀(x), for a baseline G₀.</summary>
internal sealed class BaselineAxis(LifeDistribution baseline) : Axis
{
    public override Vec Forward(in Vec x) => baseline.TailsAt(x).LogCdf;

    public override Dual Forward(in Dual x) =>
        new DualLife(baseline.Family, new(baseline.Shape.Value, baseline.Shape.Log), baseline.Offset)
            .Between(double.NegativeInfinity, baseline.Family.Axis.Forward(x));

    public override Vec Backward(in Vec y) => baseline.Quantile(y, Log1MExp(-y));

    public override Vec LogSlope(in Vec x, in Vec y) => baseline.TailsAt(x).LogReversedHazard;
}
