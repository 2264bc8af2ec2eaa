using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Families;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Lives;

/// <summary>
/// A model with no values yet: its components, its named parameters, and the populations that they describe. Immutable.
/// </summary>
internal sealed class LifeStructure
{
    private LifeStructure(Model source, CellTable cells, IEnumerable<Component> components)
    {
        Source = source;
        Cells = cells;
        Modes = [.. source.Modes?.Keys ?? []];
        Extension = LifeExtension.Of(source.Extension);
        var placed = new List<Component>();
        foreach (var component in components)
        {
            placed.Add(component with { Slot = new(component.Family, ExtraSlot) });
            ExtraSlot += LifeSlot.Size + component.SlopeCount;
        }

        Components = [.. placed];
        Models = Array.ConvertAll(Components, component => component.Model);
        var parameters = Components.SelectMany(LifeParameters.Of);
        Parameters = [.. Extension is null ? parameters : parameters.Append(Extension.ParameterOf(source, ExtraSlot))];
    }

    /// <summary>The model as it was asked for; for stress and strength, that of the strength.</summary>
    public Model Source { get; }

    public CellTable Cells { get; }

    public string[] Modes { get; }

    public LifeExtension? Extension { get; }

    public Component[] Components { get; }

    public ModelParameter[] Parameters { get; }

    /// <summary>The family of each component; in a plain model, of each sample.</summary>
    public BoundModel[] Models { get; }

    /// <summary>Where a draw holds the extension's parameter. Its ceiling comes next.</summary>
    public int ExtraSlot { get; }

    public int DrawSize => ExtraSlot + (Extension is null ? 0 : 2);

    /// <summary>Whether this is the part that one of several samples has in a model of them all.</summary>
    public bool IsSide { get; private init; }

    public bool CommonShape => Components[^1].SharesShape;

    /// <summary>Whether every component is linear, with no extension.</summary>
    public bool IsLinear => Extension is null && Array.TrueForAll(Components, component => component.IsLinear);

    public int SampleCount => Components[^1].Sample + 1;

    public bool HasTerms => Cells.Variables.Length > 0;

    /// <summary>Whether each sample has just a shape and a rate.</summary>
    public bool IsPlain => !HasTerms && Modes.Length == 0 && Extension is null;

    public IEnumerable<ModelParameter> FreeParameters => Parameters.Where(parameter => parameter.Known is null);

    /// <summary>
    /// The table that the conditions of a sample or a design must be added to, before
    /// <see cref="Of(Model, CellTable)"/>.
    /// </summary>
    public static CellTable CellsFor(Model model) =>
        new(
            Covariates.VariablesOf(
                model.Modes?.Values.SelectMany(mode => mode.Terms ?? model.Terms ?? []) ?? model.Terms ?? []));

    /// <summary>Expects a model that has passed its checks.</summary>
    public static LifeStructure Of(Model model, CellTable cells)
    {
        Component Part(string prefix) => new(new(Within(model, model, prefix)), prefix);
        Component OfLevel(string level, int index) =>
            Part($"{cells.Variables[0].Name}={level}.") with { Takes = cell => cells[cell][0] == index };
        Component OfMode(KeyValuePair<string, Model> mode, int index)
        {
            var own = Within(mode.Value with { Terms = mode.Value.Terms ?? model.Terms }, model, $"{mode.Key}.");
            return WithTerms(own, $"{mode.Key}.", cells) with { Mode = index };
        }

        var components = model.Modes?.Select(OfMode)
            ?? LifeExtension.Of(model.Extension)?.Prefixes.Select(Part)
            ?? (model.CommonShape ? [WithTerms(model, "", cells)] : cells.LevelsOf(0).Select(OfLevel));
        return new(model, cells, components);
    }

    public static LifeStructure Of(Model model) => Of(model, new CellTable([]));

    /// <summary>A strength and a stress.</summary>
    public static LifeStructure Of(Model strength, Model stress, bool commonShape) =>
        new(
            strength,
            new([]),
            [new(new(strength), "strength."), new(new(stress), "stress.") { Sample = 1, SharesShape = commonShape }]);

    /// <summary>The same family with a free location for each of some cells, and no relation between them.</summary>
    public LifeStructure ByCell(IEnumerable<int> cells, bool commonShape) =>
        new(Source, Cells, cells.Select((cell, index) => new Component(Models[0], $"{cell}.")
        {
            Takes = each => each == cell,
            SharesShape = commonShape && index > 0,
        }));

    /// <summary>The model of one sample alone.</summary>
    public LifeStructure Side(int sample) =>
        SampleCount == 1 ? this : new(Models[sample].Source, Cells, [new(Models[sample])]) { IsSide = true };

    /// <summary>What goes before the names of a sample's parameters.</summary>
    public string PrefixOf(int sample) => SampleCount == 1 ? "" : Components[sample].Prefix;

    /// <summary>The pointer to a sample's model in the request.</summary>
    public string PathOf(int sample) => SampleCount == 1 ? "" : $"/{PrefixOf(sample)[..^1]}";

    /// <summary>One component's distribution; with terms, at the centre of the conditions.</summary>
    public LifeDistribution LifeIn(Draw draw, int component) => Components[component].Slot.In(draw);

    /// <summary>The family without its extension.</summary>
    public LifeStructure WithoutExtension() => Of(Source with { Extension = null });

    public Draw NewDraw() => new(DrawSize);

    /// <summary>The draw with these values in every lane. Every parameter must have one.</summary>
    public Draw DrawOf(IReadOnlyDictionary<string, double> values)
    {
        var draw = NewDraw();
        foreach (var component in Components)
        {
            var (family, slot) = (component.Family, component.Slot);
            double Value(string name) => values[component.Prefix + name];
            var shape = Shape.FromLog(family.ShapeParameter is { } parameter ? Math.Log(Value(parameter.Name)) : 0);
            if (component.Covariates is not { } covariates)
            {
                slot.Set(draw.Values, new(family, shape, family.OffsetFor(shape, Value(family.RateParameter.Name))));
                continue;
            }

            var location = Value(Covariates.Intercept);
            foreach (var (j, column) in covariates.Free.Index())
            {
                draw[slot.Slope(j)] = -family.Transform(Value(column.Name) * covariates.Scales[j], shape);
                location += Value(column.Name) * covariates.Centres[j];
            }

            slot.Set(draw.Values, new(family, shape, -family.Transform(location, shape)));
        }

        if (Extension is not null)
        {
            draw[ExtraSlot] = values[Parameters[^1].Name];
        }

        return draw;
    }

    /// <summary>The whole units of a sample, by cell.</summary>
    public Func<int, LifePopulation> PopulationsOf(int sample) =>
        cell =>
            PopulationOf(
                component => component.Sample == sample && component.Takes?.Invoke(cell) != false,
                covariates => covariates[cell].ToArray());

    /// <summary>Units under any conditions, with only some of their modes.</summary>
    /// <param name="conditions">A row as the cell table reads it.</param>
    /// <param name="modes">Null keeps every mode.</param>
    public LifePopulation PopulationOf(double[] conditions, IReadOnlyCollection<int>? modes)
    {
        var level = Source.CommonShape ? null : Components[(int)conditions[0]];
        return PopulationOf(
            component =>
                level is null
                    ? component.Sample == 0 && modes?.Contains(component.Mode ?? 0) != false
                    : ReferenceEquals(component, level),
            covariates => covariates.RowOf(conditions));
    }

    private static Component WithTerms(Model model, string prefix, CellTable cells) =>
        new(new(model), prefix)
        {
            Covariates = model.Terms is { Count: > 0 } terms ? new(terms, cells, model.Fixed) : null,
        };

    /// <summary>A part also takes the values that the whole fixes under its prefix.</summary>
    private static Model Within(Model part, Model whole, string prefix)
    {
        var known = part.Fixed.ToDictionary();
        foreach (var (name, value) in whole.Fixed.Where(each => each.Key.StartsWith(prefix, StringComparison.Ordinal)))
        {
            known[name[prefix.Length..]] = value;
        }

        return part with { Fixed = known };
    }

    private LifePopulation PopulationOf(Func<Component, bool> isPart, Func<Covariates, double[]> rowOf)
    {
        LifePopulation[] parts = [.. Components.Where(isPart).Select(component => component.PopulationAt(rowOf))];
        return Extension?.PopulationOf(parts, ExtraSlot)
            ?? (parts.Length == 1 ? parts[0] : new SeriesPopulation(parts));
    }
}
