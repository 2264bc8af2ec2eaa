using Lifebound.Domain;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Checks;

/// <summary>Puts well-formed requests in the engine's terms. What does not suit the data is refused.</summary>
internal static class Binding
{
    /// <summary>
    /// The model with its data, fitted; <see cref="LifeModel.Unfitted"/> says whether there is an estimate.
    /// </summary>
    /// <exception cref="RefusedException">The conditions, modes or quantities do not suit the model.</exception>
    public static LifeModel Fit(IntervalRequest request, CancellationToken cancellation = default)
    {
        var faults = new FaultList();
        var pair = request as StressStrengthRequest;
        var samples = request.Samples();
        LifeStructure structure;
        LifeData[] data;
        if (pair is null)
        {
            data = new LifeData[1];
            structure = Read(((LifetimeRequest)request).Model, samples[0], "", faults, out data[0]);
        }
        else
        {
            structure = LifeStructure.Of(pair.Strength.Model, pair.Stress.Model, pair.CommonShape);
            data = Array.ConvertAll(samples, LifeData.From);
        }

        var estimands = QuantityCatalog.Bind(request.Options.Quantities, structure, pair?.System, faults);
        Refuse(faults.ToList());
        return Fit(new(estimands, request.Options), structure, samples, data, cancellation);
    }

    public static LifeModel Fit(
        Specification specification, LifeStructure structure, Sample[] samples, LifeData[] data,
        CancellationToken cancellation)
    {
        TestDesign[] designs = [.. samples.Zip(data, TestDesign.Of)];
        if (structure.Extension is { HasSurvivors: true })
        {
            // Some units of a replay never fail, and nobody would have waited for those for ever.
            designs[0] = designs[0].EndedBy(data[0].Duration + Math.Abs(data[0].Duration));
        }

        var model = LifeModel.Of(specification, structure, data, designs, data.Any(each => each.HasLateEntry));
        model.Cancellation = cancellation;
        model.Fit();
        return model;
    }

    /// <summary>A model over the conditions and modes of a sample.</summary>
    /// <param name="path">The pointer to the model.</param>
    public static LifeStructure Read(Model model, Sample sample, string path, FaultList faults, out LifeData data)
    {
        var cells = LifeStructure.CellsFor(model);
        data = new SampleReader(cells, [.. model.Modes?.Keys ?? []], faults).Read(sample, "/sample");
        return Over(model, cells, model.Fixed.Keys, "fixed", path, faults);
    }

    /// <summary>
    /// A true model over the cells of a design, with the named parameters and all constants taken as known.
    /// </summary>
    public static (LifeStructure Structure, Draw Truth, TestDesign Design) Read(Population population, string path)
    {
        var faults = new FaultList();
        var truth = population.Truth;
        var cells = LifeStructure.CellsFor(StructureChecks.ModelOf(truth, []));
        var indices = new List<int>();
        foreach (var (cell, at) in population.Design.CellsAt($"{path}/design"))
        {
            var index = cells.Add(cell.At, null, out var fault);
            indices.Add(index ?? 0);
            if (index is null)
            {
                faults.Add(cell.At is null ? $"{at}/at" : FaultList.Member($"{at}/at", fault.Variable), fault.Detail);
            }
        }

        Refuse(faults.ToList());
        var free = LifeStructure.Of(StructureChecks.ModelOf(truth, truth.Parameters), cells).Parameters;
        faults.AddEach(
            population.Known,
            $"{path}/known",
            name => !truth.Parameters.ContainsKey(name),
            name => Spelling.Unknown(name, "one of the parameters", truth.Parameters.Keys));
        if (free.Where(each => each.Known is null).Select(each => each.Name).ToList() is { Count: > 0 } missing)
        {
            faults.Add(
                $"{path}/parameters",
                $"A true model needs a value for each parameter. Add "
                    + $"{string.Join(", ", missing.Take(Covariates.MostCoefficients))}.");
        }

        var constants = free.Where(each => each.Role == ParameterRole.Constant).Select(each => each.Name).ToList();
        bool IsKnown(string name) =>
            population.Known.Contains(name)
            || constants.Exists(each => each == name || each.EndsWith($".{name}", StringComparison.Ordinal));
        var model = StructureChecks.ModelOf(truth, truth.Parameters.Where(each => IsKnown(each.Key))) with
        {
            Priors = population.Priors,
        };
        var structure = Over(model, cells, truth.Parameters.Keys, "parameters", path, faults);
        return (
            structure,
            structure.DrawOf(free.ToDictionary(each => each.Name, each => each.Known!.Value)),
            TestDesign.Of(population.Design, indices));
    }

    public static Sample[] Samples(this IntervalRequest request) =>
        request is StressStrengthRequest pair
            ? [pair.Strength.Sample, pair.Stress.Sample]
            : [((LifetimeRequest)request).Sample];

    public static void Refuse(IReadOnlyList<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw new RefusedException(faults);
        }
    }

    /// <summary>The faults for which something is refused; none if it is not.</summary>
    public static IReadOnlyList<Fault> FaultsOf(Action attempt)
    {
        try
        {
            attempt();
            return [];
        }
        catch (RefusedException refusal)
        {
            return refusal.Faults;
        }
    }

    private static LifeStructure Over(
        Model model,
        CellTable cells,
        IEnumerable<string> named,
        string field,
        string path,
        FaultList faults)
    {
        if (!model.CommonShape && cells.LevelsOf(0).Count > Covariates.MostCoefficients)
        {
            faults.Add(
                $"{path}/terms",
                $"The category has more than {Covariates.MostCoefficients} levels, which is the most that can "
                    + $"be fitted. Merge the rare ones.");
        }

        Refuse(faults.ToList());
        var structure = LifeStructure.Of(model, cells);
        if (!structure.IsPlain)
        {
            StructureChecks.CheckBound(structure, named, field, path, faults);
        }

        Refuse(faults.ToList());
        return structure;
    }
}
