using NetArchTest.Rules;

namespace Lifebound.Inference.Tests;

public class LayerTests
{
    private const string Root = "Lifebound.Inference.";

    /// <summary>In the order of docs/architecture.md. A layer may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Numerics", "Likelihoods", "Models", "Trials",
        "Distributions", "Families", "Data", "Populations", "Simulation", "Fitting", "StressStrength", "Lives",
        "Quantities",
        "Methods", "Studies", "Intervals",
        "Checks", "Diagnostics", "Analyses", "GoodnessOfFit", "Plans", "Comparisons", "Curves", "Verdicts",
    ];

    private static readonly string[] OfLives =
    [
        .. Layers.SkipWhile(layer => layer != "Distributions").TakeWhile(layer => layer != "Methods")
            .Select(layer => Root + layer),
        "Lifebound.Domain.Models", "Lifebound.Domain.Samples.Sample", "Lifebound.Domain.Censoring",
    ];

    /// <summary>The methods that need a profile in one shape.</summary>
    private static readonly string[] OfOneShape = ["Pivots", "Posteriors", "Tables"];

    public static TheoryData<string> Lower => [.. Layers];

    [Theory]
    [MemberData(nameof(Lower))]
    public void A_layer_uses_none_after_it(string layer)
    {
        PredicateList Own() => Types.InAssembly(typeof(Analysis).Assembly).That().ResideInNamespace(Root + layer);
        string[] later =
        [
            .. Layers
                .SkipWhile(each => each != layer)
                .Skip(1)
                .Append("Analysis")
                .Append("FamilyListing")
                .Select(each => Root + each),
        ];

        Assert.NotEmpty(Own().GetTypes());
        AssertHolds(Own().ShouldNot().HaveDependencyOnAny(later).GetResult());
    }

    [Theory]
    [InlineData("Likelihoods")]
    [InlineData("Models")]
    [InlineData("Trials")]
    [InlineData("Methods")]
    [InlineData("Studies")]
    [InlineData("Intervals")]
    public void The_engine_knows_nothing_of_lives(string layer)
    {
        PredicateList Own() => OfOneShape.Aggregate(
            Types.InAssembly(typeof(Analysis).Assembly).That().ResideInNamespace(Root + layer),
            (types, folder) => types.And().DoNotResideInNamespace($"{Root}Methods.{folder}"));

        Assert.NotEmpty(Own().GetTypes());
        AssertHolds(Own().ShouldNot().HaveDependencyOnAny(OfLives).GetResult());
    }

    [Fact]
    public void No_method_or_analysis_asks_which_class_a_model_is()
    {
        var assembly = typeof(Analysis).Assembly;
        string[] models =
        [
            .. assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Inference.Models.FittedModel)) && !type.IsAbstract)
                .Select(type => type.FullName!),
        ];
        var others = Types.InAssembly(assembly).That()
            .DoNotResideInNamespace(Root + "Lives").And().DoNotResideInNamespace(Root + "Models");

        Assert.True(models.Length >= 4);
        AssertHolds(others.ShouldNot().HaveDependencyOnAny(models).GetResult());
    }

    [Fact]
    public void Every_folder_is_a_layer() =>
        Assert.Equal(
            Layers.Order(),
            typeof(Analysis)
                .Assembly.GetTypes()
                .Select(type => type.Namespace ?? "")
                .Where(name => name.StartsWith(Root, StringComparison.Ordinal))
                .Select(name => name.Split('.')[2])
                .Distinct()
                .Order());

    [Fact]
    public void The_service_sees_only_what_is_public()
    {
        var friends = new[] { typeof(Analysis), typeof(Domain.Fault) }
            .SelectMany(type => type.Assembly.GetCustomAttributes(false))
            .OfType<System.Runtime.CompilerServices.InternalsVisibleToAttribute>();
        Assert.DoesNotContain(friends, friend => friend.AssemblyName == "Lifebound.Api");
    }

    private static void AssertHolds(NetArchTest.Rules.TestResult result) => Assert.True(
        result.IsSuccessful,
        string.Join('\n', result.FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}")));
}
