namespace Lifebound.Inference.Likelihoods;

/// <summary>
/// The seam between a model and all inference: a log-likelihood over coordinates, with the data that it holds and a
/// simulator of more. Each lane has its own point, and after a replay its own sample. Not for use by two threads; each
/// takes a <see cref="Fork"/>.
/// </summary>
internal abstract class LaneLikelihood
{
    public abstract Coordinate[] Coordinates { get; }

    public virtual Landscape Landscape => new();

    public int Size => Coordinates.Length;

    /// <summary>The values in one of its draws.</summary>
    public abstract int DrawSize { get; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>
    /// The work done on it so far, in the units of a request's work. It is counted, not timed, so that a bound on it
    /// gives the same result on any machine.
    /// </summary>
    public double Spent { get; set; }

    /// <summary>About the work of one evaluation on the data that it holds.</summary>
    public virtual double Cost => 50;

    /// <summary>About the work of simulating the data that it holds.</summary>
    public virtual double ReplayCost => Cost;

    /// <summary>The same model and design in the same coordinates, to be given data of its own.</summary>
    public abstract LaneLikelihood Fork();

    /// <summary>Sets the point that the observed data suggest.</summary>
    /// <param name="shift">How far each spread lies from its natural size, as a logarithm.</param>
    public abstract void Start(Span<Vec> point, double shift);

    /// <summary>Sets the values of a draw to the parameters at a point.</summary>
    public abstract void Realize(ReadOnlySpan<Vec> point, Span<Vec> draw);

    /// <summary>Sets the point of a draw, or the nearest within the bounds.</summary>
    public abstract void Locate(ReadOnlySpan<Vec> draw, Span<Vec> point);

    /// <summary>Sets the parameters that replays come from, the same in every lane.</summary>
    public abstract void Aim(Draw truth);

    /// <summary>
    /// Lets it leave out, from the next replay on, any independent part in whose coordinates a held plane is level.
    /// Such a part cancels from the likelihood ratio. An empty normal keeps them all.
    /// </summary>
    public virtual void Focus(ReadOnlySpan<Vec> normal) { }

    /// <summary>Replaces its data by eight simulated samples.</summary>
    public abstract void Simulate(in RandomStream random);

    /// <summary>Like <see cref="Simulate"/>, for a whole model. Each sample has its own fork of the stream.</summary>
    public virtual void Replay(in RandomStream random) => Simulate(random.Fork(0));

    /// <summary>Replaces its data by eight samples of the observed units, drawn with replacement.</summary>
    public virtual void Resample(ref RandomStream random) =>
        throw new NotSupportedException("The model's traits must refuse nonparametric resampling.");

    /// <summary>
    /// The lanes whose sample a request would not refuse for want of an estimate. A calibration sets the others aside,
    /// since the observed sample was not one of them.
    /// </summary>
    /// <param name="givenShared">Whether another sample tells the coordinates that it shares with this one.</param>
    public virtual Vec Estimable(bool givenShared = false) => Everywhere;

    /// <summary>False where a replay from these parameters would have far more events than were seen.</summary>
    public virtual bool CanReplay(Draw truth) => true;

    /// <summary>The value alone; −∞ where it has none.</summary>
    public Vec At(ReadOnlySpan<Vec> point) => At(point, [], []);

    /// <summary>Also sets the gradient and the lower triangle of the information, unless those are empty.</summary>
    public Vec At(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        Cancellation.ThrowIfCancellationRequested();
        Spent += Cost + 10 + (Size * Size);
        gradient.Clear();
        information.Clear();
        var value = Add(point, gradient, information);
        var check = value;
        for (var i = 0; i < gradient.Length; i++)
        {
            check += gradient[i] + information[(i * gradient.Length) + i];
        }

        return Select(IsFinite(check), value, double.NegativeInfinity);
    }

    public Draw DrawAt(ReadOnlySpan<Vec> point)
    {
        var draw = new Draw(DrawSize);
        Realize(point, draw.Values);
        return draw;
    }

    public Vec[] PointOf(Draw draw)
    {
        var point = new Vec[Size];
        Locate(draw.Values, point);
        return point;
    }

    public Vec[] NaturalPoint(double shift)
    {
        var point = new Vec[Size];
        Start(point, shift);
        return point;
    }

    public void Confine(Span<Vec> point)
    {
        var coordinates = Coordinates;
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = Clamp(point[i], coordinates[i].Lower, coordinates[i].Upper);
        }
    }

    /// <summary>Moves a point off any plateau, and returns the lanes that it moved.</summary>
    public Vec LeavePlateaus(Span<Vec> point)
    {
        var coordinates = Coordinates;
        Vec moved = default;
        for (var i = 0; i < point.Length; i++)
        {
            moved |= (point[i] < coordinates[i].InnerLower) | (point[i] > coordinates[i].InnerUpper);
            point[i] = Clamp(point[i], coordinates[i].InnerLower, coordinates[i].InnerUpper);
        }

        return moved;
    }

    /// <summary>Returns the value, and adds to a gradient and an information that are zero or empty.</summary>
    protected abstract Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information);
}
