using Lifebound.Domain.Models;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Fitting;

public class SurvregTests
{
    private static readonly Case[] Cases = Oracle.Read<Case>("survreg");

    public static TheoryData<string, string> Fits =>
        [.. Cases.SelectMany(sample => sample.Fits.Select(fit => (sample.Name, fit.Family)))];

    [Theory]
    [MemberData(nameof(Fits))]
    public void Estimates_and_covariance_match_R(string censoring, string family)
    {
        var sample = Cases.Single(sample => sample.Name == censoring);
        var expected = sample.Fits.Single(fit => fit.Family == family);
        var rows = sample.From.Zip(sample.To, sample.Count)
            .Select(row => new FailureInterval(row.First, row.Second, row.Third))
            .ToList();
        var observed = new Sample(
            new SampleGroup
            {
                Failures = [.. rows.Where(row => row.From == row.To).Select(row => row.From!.Value)],
                Intervals = [.. rows.Where(row => row.From != row.To)],
            });
        var data = LifeData.From(observed);
        var model = new BoundModel(new Model(family));
        var fitter = new Fitter([model], commonShape: false, Estimator.MaximumLikelihood);
        Assert.True(fitter.Fit([data]));
        var fit = fitter.Fits[0];

        // survreg's coordinates, at so many standard deviations along each column of the Cholesky factor.
        (double Location, double LogScale) At(double first, double second)
        {
            var t = first * fit.ShapeSd;
            var member = (
                fit with
                {
                    LogShape = fit.LogShape + t,
                    Intercept = fit.Intercept + t * fit.InterceptPerShape + second * fit.InterceptSd,
                }).DistributionOf(model);
            double Y(double z) => member.Family.Axis.Forward(member.At(z)).First;
            return (Y(0), Math.Log(Y(1) - Y(0)));
        }

        Oracle.Near(expected.LogLikelihood, fit.Objective, 0, 1e-8, "log-likelihood");
        Oracle.Near(expected.Location, At(0, 0).Location, 1e-6, 0, "location");
        Oracle.Near(expected.Scale, Math.Exp(At(0, 0).LogScale), 1e-6, 0, "scale");
        const double Step = 1e-4;
        double[] location =
        [
            At(Step, 0).Location - At(-Step, 0).Location,
            At(0, Step).Location - At(0, -Step).Location,
        ];
        var logScale = At(Step, 0).LogScale - At(-Step, 0).LogScale;
        double[] covariance =
        [
            location.Sum(x => x * x),
            location[0] * logScale,
            location[0] * logScale,
            logScale * logScale,
        ];
        for (var i = 0; i < expected.Covariance.Length; i++)
        {
            Oracle.Near(expected.Covariance[i], covariance[i] / (4 * Step * Step), 1e-5, 1e-7, $"covariance {i}");
        }

        var summary = Analysis
            .Run(new LifetimeRequest(new(family), observed) { Options = new() { Methods = [Method.Wald] } })
            .Fit;
        foreach (var parameter in model.FreeParameters)
        {
            // A positive parameter's relative error is that of its logarithm.
            var error =
                summary.StandardErrors[parameter.Name]
                / (parameter.IsLocation ? 1 : summary.Parameters[parameter.Name]);
            Oracle.Near(
                Math.Sqrt(expected.Covariance[parameter == model.Family.RateParameter ? 0 : 3]),
                error!.Value,
                1e-5,
                0,
                parameter.Name);
        }
    }

    private sealed record Case(string Name, double?[] From, double?[] To, int[] Count, Expected[] Fits);

    private sealed record Expected(
        string Family,
        double Location,
        double Scale,
        double LogLikelihood,
        double[] Covariance);
}
