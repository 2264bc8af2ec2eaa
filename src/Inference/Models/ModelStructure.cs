using Lifebound.Domain.Models;
using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Models;

/// <summary>
/// A model with no values yet: its components, its named parameters, and the populations that they describe. Immutable.
/// </summary>
internal sealed class ModelStructure
{
    private ModelStructure(Model source, CellTable cells, IEnumerable<Component> components)
    {
        Source = source;
        Cells = cells;
        Modes = [.. source.Modes?.Keys ?? []];
        ExtraCount = source.Extension is null ? 0 : 2;
        var placed = new List<Component>();
        foreach (var component in components)
        {
            placed.Add(component with { FirstSlope = ExtraCount });
            ExtraCount += component.SlopeCount;
        }

        Components = [.. placed];
        Parameters =
        [
            .. Components.SelectMany(ModelParameter.Of),
            .. Extension is { } extension ? [ModelParameter.Of(extension, source)] : Array.Empty<ModelParameter>(),
        ];
    }

    /// <summary>The model as it was asked for; for stress and strength, that of the strength.</summary>
    public Model Source { get; }

    public CellTable Cells { get; }

    public string[] Modes { get; }

    public Extension? Extension => Source.Extension;

    public Component[] Components { get; }

    public ModelParameter[] Parameters { get; }

    public int ExtraCount { get; }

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
    public static ModelStructure Of(Model model, CellTable cells) =>
        new(
            model,
            cells,
            model switch
            {
                { Modes: { } modes } => modes.Select(
                    (mode, index) =>
                        WithTerms(
                            Within(mode.Value with { Terms = mode.Value.Terms ?? model.Terms }, model, $"{mode.Key}."),
                            $"{mode.Key}.",
                            cells) with
                        {
                            Mode = index,
                        }),
                { Extension: Domain.Models.Extension.Mixture } => ((string[])["first.", "second."]).Select(
                    prefix => new Component(new(Within(model, model, prefix)), prefix)),
                { CommonShape: false } => cells
                    .LevelsOf(0)
                    .Select(
                        (level, index) =>
                        {
                            var prefix = $"{cells.Variables[0].Name}={level}.";
                            return new Component(new(Within(model, model, prefix)), prefix)
                            {
                                Takes = cell => cells[cell][0] == index,
                            };
                        }),
                _ => [WithTerms(model, "", cells)],
            });

    public static ModelStructure Of(Model model) => Of(model, new CellTable([]));

    /// <summary>A strength and a stress.</summary>
    public static ModelStructure Of(Model strength, Model stress, bool commonShape) =>
        new(
            strength,
            new([]),
            [new(new(strength), "strength."), new(new(stress), "stress.") { Sample = 1, SharesShape = commonShape }]);

    /// <summary>The same family with a free location for each of some cells, and no relation between them.</summary>
    public ModelStructure ByCell(IEnumerable<int> cells, bool commonShape) =>
        new(
            Source,
            Cells,
            cells.Select(
                (cell, index) =>
                    new Component(Components[0].Model, $"{cell}.")
                    {
                        Takes = each => each == cell,
                        SharesShape = commonShape && index > 0,
                    }));

    /// <summary>The family without its extension.</summary>
    public ModelStructure WithoutExtension() => Of(Source with { Extension = null });

    public Draw NewDraw() => new(Components.Length, ExtraCount);

    /// <summary>The draw with these values in every lane. Every parameter must have one.</summary>
    public Draw DrawOf(IReadOnlyDictionary<string, double> values)
    {
        var draw = NewDraw();
        foreach (var (index, component) in Components.Index())
        {
            var family = component.Family;
            double Value(string name) => values[component.Prefix + name];
            var shape = Shape.FromLog(family.ShapeParameter is { } parameter ? Math.Log(Value(parameter.Name)) : 0);
            if (component.Covariates is not { } covariates)
            {
                draw.Lives[index] = new(family, shape, family.OffsetFor(shape, Value(family.RateParameter.Name)));
                continue;
            }

            var location = Value(Covariates.Intercept);
            foreach (var (j, column) in covariates.Free.Index())
            {
                draw.Extras[component.FirstSlope + j] = -family.Transform(
                    Value(column.Name) * covariates.Scales[j],
                    shape);
                location += Value(column.Name) * covariates.Centres[j];
            }

            draw.Lives[index] = new(family, shape, -family.Transform(location, shape));
        }

        if (Extension is not null)
        {
            draw.Extras[0] = values[Parameters[^1].Name];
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

        return part with
        {
            Fixed = known,
        };
    }

    private LifePopulation PopulationOf(Predicate<Component> isPart, Func<Covariates, double[]> rowOf)
    {
        LifePopulation[] parts =
        [
            .. Components
                .Index()
                .Where(each => isPart(each.Item))
                .Select(each =>
                    each.Item.Covariates is { } covariates && rowOf(covariates) is var row
                        ? new FamilyPopulation(each.Item.Family, each.Index, each.Item.FirstSlope, row[..^1], row[^1])
                        : new FamilyPopulation(each.Item.Family, each.Index)),
        ];
        return Extension switch
        {
            Domain.Models.Extension.Threshold => new ShiftedPopulation(parts[0]),
            Domain.Models.Extension.LimitedPopulation => new LimitedPopulation(parts[0]),
            Domain.Models.Extension.Mixture => new MixedPopulation(parts[0], parts[1]),
            _ => parts.Length == 1 ? parts[0] : new SeriesPopulation(parts),
        };
    }
}
