using Lifebound.Domain.Quantities;

namespace Lifebound.Inference.Quantities;

/// <summary>What each kind of quantity says of itself. These expect a quantity that has passed its checks.</summary>
public static class QuantityWords
{
    /// <summary>Its name in a sentence, with no conditions or modes, as in "B10 life".</summary>
    public static string Name(Quantity quantity, IPhrases say) => QuantityCatalog.RuleOf(quantity)!.Name(quantity, say);

    /// <summary>What it counts or shares out, as in "in the next 12 months"; empty for most kinds.</summary>
    public static string Extent(Quantity quantity, IPhrases say) =>
        QuantityCatalog.RuleOf(quantity)!.Extent(quantity, say);

    /// <summary>With <c>versus</c>, a time or a rate becomes a ratio.</summary>
    public static Measure MeasureOf(Quantity quantity) => QuantityCatalog.RuleOf(quantity)!.Measure switch
    {
        Measure.Time or Measure.Rate when quantity.Versus is not null => Measure.Number,
        var measure => measure,
    };
}
