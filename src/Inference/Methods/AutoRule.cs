using Lifebound.Domain.Requests;
using Lifebound.Inference.Quantities;

namespace Lifebound.Inference.Methods;

/// <summary>What <c>auto</c> picks: the first of a list that applies and gives a law. The coverage benchmark settles the lists.</summary>
internal static class AutoRule
{
    private static readonly Method[] PivotFirst = [Method.Pivotal, Method.Fiducial, Method.LikelihoodRatio, Method.BootstrapT];
    private static readonly Method[] LikelihoodFirst = [Method.LikelihoodRatio, Method.Fiducial, Method.BootstrapT, Method.Pivotal];

    public static ReadOnlySpan<Method> Candidates(Question question, ReadOnlySpan<DataTraits> traits, Measure measure) =>
        traits[0].HasIntervals || traits[^1].HasIntervals ? LikelihoodFirst : PivotFirst;
}
