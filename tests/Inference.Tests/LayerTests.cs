using NetArchTest.Rules;

namespace Lifebound.Inference.Tests;

public class LayerTests
{
    private const string Root = "Lifebound.Inference.";

    /// <summary>From the bottom up, as docs/architecture.md draws them. A layer may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Numerics",
        "Distributions",
        "Families",
        "Data",
        "Populations",
        "Simulation",
        "Fitting",
        "StressStrength",
        "Models",
        "Quantities",
        "Methods",
        "Checks",
        "Diagnostics",
        "Studies",
        "Intervals",
        "GoodnessOfFit",
        "Plans",
        "Comparisons",
        "Curves",
    ];

    public static TheoryData<string> Lower => [.. Layers];

    [Theory]
    [MemberData(nameof(Lower))]
    public void A_layer_uses_none_above_it(string layer)
    {
        PredicateList Own() => Types.InAssembly(typeof(Analysis).Assembly).That().ResideInNamespace(Root + layer);
        string[] above =
        [
            .. Layers
                .SkipWhile(each => each != layer)
                .Skip(1)
                .Append("Analysis")
                .Append("FamilyListing")
                .Select(each => Root + each),
        ];

        var result = Own().ShouldNot().HaveDependencyOnAny(above).GetResult();

        Assert.NotEmpty(Own().GetTypes());
        Assert.True(
            result.IsSuccessful,
            string.Join('\n', result.FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}")));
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
}
