namespace Lifebound.Inference.Likelihoods;

/// <summary>Independent samples, each with a model of its own. A draw is those of the parts, end to end.</summary>
internal sealed class ProductLikelihood : LaneLikelihood
{
    private readonly Part[] parts;
    private readonly int shared;

    /// <param name="shared">So many of the first coordinates of every part are the same parameters.</param>
    public ProductLikelihood(IEnumerable<LaneLikelihood> likelihoods, int shared = 0)
    {
        var placed = new List<Part>();
        var coordinates = new List<Coordinate>();
        foreach (var likelihood in likelihoods)
        {
            var known = placed.Count == 0 ? 0 : shared;
            var own = Enumerable.Range(coordinates.Count, likelihood.Size - known);
            int[] places = [.. Enumerable.Range(0, known), .. own];
            placed.Add(new(likelihood, places, DrawSize..(DrawSize += likelihood.DrawSize)));
            coordinates.AddRange(likelihood.Coordinates[known..]);
        }

        this.shared = shared;
        parts = [.. placed];
        Coordinates = [.. coordinates];
    }

    public override Coordinate[] Coordinates { get; }

    public override int DrawSize { get; }

    public override double Cost => parts.Sum(part => part.Likelihood.Cost);

    public override double ReplayCost => parts.Sum(part => part.Likelihood.ReplayCost);

    public override Landscape Landscape => field ??= parts[0].Likelihood.Landscape with
    {
        IsLinear = parts.All(part => part.Likelihood.Landscape.IsLinear),
        HasRidges = parts.Any(part => part.Likelihood.Landscape.HasRidges),
        HasSeveralPeaks = parts.Any(part => part.Likelihood.Landscape.HasSeveralPeaks),
        ReplayShifts = [.. parts.SelectMany(part => part.Likelihood.Landscape.ReplayShifts).Distinct()],
        HasParts = true,
    };

    /// <summary>A point in one part's own coordinates. It holds until the next call of any member.</summary>
    public Vec[] PointOf(int part, ReadOnlySpan<Vec> point) => parts[part].Gather(point);

    public override LaneLikelihood Fork() =>
        new ProductLikelihood(parts.Select(part => part.Likelihood.Fork()), shared) { Cancellation = Cancellation };

    public override void Start(Span<Vec> point, double shift)
    {
        foreach (var part in parts)
        {
            part.Likelihood.Start(part.Point, shift);
            part.Scatter(point);
        }
    }

    public override void Realize(ReadOnlySpan<Vec> point, Span<Vec> draw)
    {
        foreach (var part in parts)
        {
            part.Likelihood.Realize(part.Gather(point), draw[part.Values]);
        }
    }

    public override void Locate(ReadOnlySpan<Vec> draw, Span<Vec> point)
    {
        foreach (var part in parts)
        {
            part.Likelihood.Locate(draw[part.Values], part.Point);
            part.Scatter(point);
        }
    }

    public override void Aim(Draw truth) =>
        Array.ForEach(parts, part => part.Likelihood.Aim(new(truth.Values[part.Values])));

    public override void Replay(in RandomStream random) => Simulate(random);

    public override void Simulate(in RandomStream random)
    {
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i].Likelihood.Simulate(random.Fork(i));
        }
    }

    public override void Resample(ref RandomStream random)
    {
        foreach (var part in parts)
        {
            part.Likelihood.Resample(ref random);
        }
    }

    /// <summary>Every part must tell its own parameters, and one of them the shared ones too.</summary>
    public override Vec Estimable(bool givenShared = false)
    {
        var all = Everywhere;
        var tellsShared = shared == 0 || givenShared ? Everywhere : default;
        foreach (var part in parts)
        {
            all &= part.Likelihood.Estimable(givenShared: shared > 0);
            tellsShared |= tellsShared.All ? Everywhere : part.Likelihood.Estimable();
        }

        return all & tellsShared;
    }

    public override bool CanReplay(Draw truth) =>
        parts.All(part => part.Likelihood.CanReplay(new(truth.Values[part.Values])));

    protected override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        Vec value = 0;
        foreach (var part in parts)
        {
            var size = gradient.IsEmpty ? 0 : part.Places.Length;
            value += part.Likelihood.At(
                part.Gather(point), part.Gradient.AsSpan(0, size), part.Information.AsSpan(0, size * size));
            for (var i = 0; i < size; i++)
            {
                gradient[part.Places[i]] += part.Gradient[i];
                for (var j = 0; j <= i; j++)
                {
                    information[(part.Places[i] * Size) + part.Places[j]] += part.Information[(i * size) + j];
                }
            }
        }

        return value;
    }

    /// <param name="Places">The index of each of its coordinates among those of the product.</param>
    /// <param name="Values">Its part of a draw.</param>
    private sealed record Part(LaneLikelihood Likelihood, int[] Places, Range Values)
    {
        public Vec[] Point { get; } = new Vec[Places.Length];

        public Vec[] Gradient { get; } = new Vec[Places.Length];

        public Vec[] Information { get; } = new Vec[Places.Length * Places.Length];

        public Vec[] Gather(ReadOnlySpan<Vec> whole)
        {
            for (var i = 0; i < Places.Length; i++)
            {
                Point[i] = whole[Places[i]];
            }

            return Point;
        }

        public void Scatter(Span<Vec> whole)
        {
            for (var i = 0; i < Places.Length; i++)
            {
                whole[Places[i]] = Point[i];
            }
        }
    }
}
