using Lifebound.Domain.Models;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Data;
using Lifebound.Inference.Models;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.Tests.Oracles;
using static Lifebound.Inference.Tests.Methods.Cases;

namespace Lifebound.Inference.Tests.Models;

/// <summary>
/// The likelihoods whose derivatives are written out, against the populations' own functions and differences.
/// </summary>
public class DerivativeTests
{
    [Theory]
    [InlineData("weibull", null, false)]
    [InlineData("gamma", null, false)]
    [InlineData("weibull", Extension.Threshold, false)]
    [InlineData("lognormal", Extension.Threshold, false)]
    [InlineData("weibull", Extension.Threshold, true)]
    [InlineData("exponential", Extension.Threshold, false)]
    [InlineData("log-logistic", Extension.LimitedPopulation, false)]
    [InlineData("weibull", Extension.LimitedPopulation, true)]
    [InlineData("weibull", Extension.Mixture, false)]
    [InlineData("normal", Extension.Mixture, false)]
    public void Value_gradient_and_information_agree(string family, Extension? extension, bool knowsShape)
    {
        UnitRecord[] records =
        [
            .. Bearings.Select(
                (time, i) =>
                    new UnitRecord
                    {
                        Time = time,
                        Failed = true,
                        Entry = i % 3 == 1 ? 0.7 * time : null,
                    }),
            new() { Time = 5, Failed = false },
            new()
            {
                Time = 60,
                Failed = false,
                Count = 3,
            },
            .. extension is null
                ?
                [
                    new UnitRecord
                    {
                        From = 20,
                        To = 40,
                        Count = 2,
                    },
                ]
                : Array.Empty<UnitRecord>(),
        ];
        var model = (knowsShape ? Fixing(family, "shape", 2) : new(family)) with { Extension = extension };
        var faults = new Domain.Checks.FaultList();
        var likelihood = new LaneLikelihood(Binding.Read(model, Records(records), "", faults, out var data), [data]);
        var sample = LaneSample.Repeated(data);
        likelihood.Load([sample]);
        var plain = new PopulationTerms(likelihood);
        plain.Load(sample);
        var size = likelihood.Size;
        var random = new RandomStream(1);
        Vec[] point = [.. likelihood.Coordinates.Select(each => random.NextUniforms() + (each.IsRatio ? 0.4 : -0.5))];
        Vec[] gradient = new Vec[size],
            information = new Vec[size * size];
        Vec[] expectedGradient = new Vec[size],
            curvature = new Vec[size * size];

        var value = likelihood.At(point, gradient, information);
        new Differences(likelihood.Coordinates, 1e-4).Take(
            plain,
            point,
            plain.At(point),
            expectedGradient,
            curvature,
            isPrecise: true);

        for (var lane = 0; lane < Vec.Lanes; lane++)
        {
            Oracle.Near(plain.At(point)[lane], value[lane], 1e-10);
            for (var i = 0; i < size; i++)
            {
                Oracle.Near(expectedGradient[i][lane], gradient[i][lane], 1e-4, 1e-5, $"gradient {i}");
                for (var j = 0; j <= i; j++)
                {
                    Oracle.Near(
                        -curvature[(i * size) + j][lane],
                        information[(i * size) + j][lane],
                        1e-3,
                        1e-3,
                        $"information {i}, {j}");
                }
            }
        }
    }
}
