using Lifebound.Domain.Samples;
using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Tests;

/// <summary>Short ways to replay a test.</summary>
internal static class Designs
{
    public static TestDesign Of(Sample sample) => TestDesign.Of(sample, LifeData.From(sample));

    public static SampleSimulator At(this TestDesign design, in LifeDistribution truth) =>
        SampleSimulator.Of(design, truth);
}
