using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Tests.Views;

public sealed class ExplorerTests
{
    [Fact]
    public void Without_a_true_medium_there_are_images_and_a_speed_in_a_small_page()
    {
        var figure = Fixtures.Small.Explore();
        Assert.Equal(["Image of 1", "Image of x¹", "Image of x²", "Recovered speed"],
            figure.Panels.Select(panel => panel.Title));
        Assert.All(figure.Panels, panel => Assert.Equal(64, panel.Raster!.Variants.Length));
        Assert.InRange(figure.ToFragment().Length, 100_000, 2_000_000);
    }

    [Fact]
    public void The_caption_gives_the_alpha_that_was_used()
    {
        var noisy = Survey.Simulate(Media.Test1, Controls.Tents(15).Shifted(16, 1)).WithNoise(0.2, seed: 1);
        var used = Numbers.Text(GramSystem.From(noisy).Solve(0).Alpha);
        var figure = noisy.Explore(alphas: [0], smoothings: [0.1]);
        var heading = JsonNode.Parse(figure.ToJson(still: true))!["layout"]!["annotations"]![0]!;
        Assert.StartsWith($"α = {used} (raised from 0", (string)heading["text"]!);
    }

    [Fact]
    public void Bad_stops_are_refused()
    {
        Fixtures.AssertRefused(() => Fixtures.Small.Explore(alphas: []), "0 alphas");
        Fixtures.AssertRefused(() => Fixtures.Small.Explore(alphas: [-1]), "alphas", "-1");
        Fixtures.AssertRefused(() => Fixtures.Small.Explore(smoothings: [5]), "at most 2");
        Fixtures.AssertRefused(() => Fixtures.Small.Explore(smoothings: Numbers.Spaced(0, 1, 13)), "13 smoothings");
    }
}
