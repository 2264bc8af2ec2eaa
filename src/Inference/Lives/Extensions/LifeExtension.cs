using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Lives;

/// <summary>
/// One more parameter on top of a family, which gives the plain family at an edge of its range. Its coordinate is its
/// logit below a ceiling. An extension holds no data, so threads share it.
/// </summary>
internal abstract class LifeExtension(string parameterName, Support range)
{
    private static readonly Dictionary<Extension, LifeExtension> All = new()
    {
        [Extension.Threshold] = new Threshold(),
        [Extension.LimitedPopulation] = new LimitedFraction(),
        [Extension.Mixture] = new Mixture(),
    };

    public string ParameterName => parameterName;

    /// <summary>What goes before the names of each component's parameters.</summary>
    public virtual string[] Prefixes => [""];

    /// <summary>Whether its parameter is a time that every life starts from.</summary>
    public virtual bool Shifts => false;

    /// <summary>Whether some units never fail, so that a test which waits for failures may never end.</summary>
    public virtual bool HasSurvivors => false;

    /// <summary>How many times as narrow as the whole sample a component may be, where it could be a spike.</summary>
    public virtual double? Narrowest => null;

    /// <summary>The value that gives the plain family, and words that complete "The best proper fit has ...".</summary>
    public abstract (double Value, string Words) Edge { get; }

    public virtual Coordinate Coordinate => new(-Coordinate.EdgeLogit, Coordinate.EdgeLogit) { InnerUpper = 2.5 };

    /// <summary>The starts that a search for its peaks tries, in whole vectors.</summary>
    public virtual int Starts => Lanes;

    /// <summary>What a row costs against the plain family's, with derivatives written out and with dual ones.</summary>
    public virtual (double Own, double Dual) Cost => (4, 15);

    /// <summary>Null for none, and for a value that is no extension.</summary>
    public static LifeExtension? Of(Extension? kind) => kind is { } known ? All.GetValueOrDefault(known) : null;

    /// <param name="slot">Where a draw holds it.</param>
    public virtual ModelParameter ParameterOf(Model model, int slot) =>
        new(parameterName, range, draw => draw[slot])
        {
            Known = model.Fixed.TryGetValue(parameterName, out var value) ? value : null,
        };

    public abstract LifePopulation PopulationOf(LifePopulation[] parts, int slot);

    /// <summary>Its log-likelihood, from those of its components and the value of its parameter.</summary>
    public abstract RowTerm TermOf(DualLife[] lives, Dual value);

    /// <summary>Faster terms, with their derivatives written out, where it has them for this model.</summary>
    public abstract ILikelihoodTerms? OwnTerms(LifeLikelihood likelihood);

    /// <summary>The ceiling of its parameter in any sample like the observed one; null where that is 1.</summary>
    public virtual Func<LaneSample, Vec>? CeilingFor(LifeData observed, ComponentFrame frame) => null;

    /// <summary>Moves a natural point to one of the starts, and returns the logit of its parameter there.</summary>
    /// <param name="place">Spreads a vector of starts over (0, 1).</param>
    /// <param name="round">The number of that vector.</param>
    public abstract Vec Start(ComponentFrame[] frames, Span<Vec> point, in Vec place, in Vec round, double failedShare);

    /// <summary>The lanes in which a peak is no spike.</summary>
    public virtual Vec IsProper(LifeLikelihood likelihood, ReadOnlySpan<Vec> point, double units) => Everywhere;

    /// <summary>The log-likelihood that is not counted in the choice between peaks.</summary>
    public virtual Vec Penalty(LifeLikelihood likelihood, ReadOnlySpan<Vec> point) => 0;

    /// <summary>The one that is reported, among points that are the same model.</summary>
    public virtual Vec[] Ordered(LifeLikelihood likelihood, Vec[] point) => point;

    /// <summary>Why it cannot extend a family; null where it can.</summary>
    public virtual string? WhyNot(Family family) => null;

    /// <summary>Words that complete "Give a finite number"; null where the parameter may be fixed at a value.</summary>
    public virtual string? RuleAgainst(double value) => value is > 0 and <= 1 ? null : " above 0 and at most 1";

    /// <summary>Why a quantity has no value, given the estimate of the parameter; null where it has.</summary>
    public virtual string? WhyUndefined(Estimand estimand, double estimate, bool isAtEdge) => null;

    /// <summary>Why the stated level cannot be promised for this fit; null where it holds.</summary>
    public abstract string? Doubt(LifeModel model);
}
