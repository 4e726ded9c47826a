using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>The play button and slider below an animation.</summary>
/// <param name="FrameLabels">What the slider says at each frame.</param>
/// <param name="Shown">The frame that is seen before playing.</param>
internal sealed record Player(string[] FrameLabels, int Shown)
{
    /// <summary>That of the first raster that moves, or else of the first such curve. Null if nothing moves.</summary>
    internal static Player? Of(Panel[] panels)
    {
        if (panels.Select(panel => panel.Raster).FirstOrDefault(raster => raster?.Frames.Length > 0) is { } map)
        {
            int shown = Array.FindIndex(map.Frames, frame => frame.Rows == map.Rows);
            return new([.. map.Frames.Select(frame => frame.Label)], shown);
        }

        var curve = panels.SelectMany(panel => panel.Curves).FirstOrDefault(curve => curve.Frames.Length > 0);
        return curve is null ? null : new([.. curve.Frames.Select(frame => frame.Name)], curve.Frames.Length - 1);
    }

    /// <summary>Adds them with their top left corner at the given shares of the sheet's width and height.</summary>
    internal void AddTo(Attributes layout, double left, double top)
    {
        var steps = FrameLabels.Select((label, f) => Command(label, new[] { $"frame{f}" }, milliseconds: 0));
        var play = Command("Play", frames: null, milliseconds: 110);
        var stop = Command("Stop", frames: new object?[] { null }, milliseconds: 0);
        var font = new Attributes { ["color"] = Palette.Ink, ["size"] = 13 };
        var buttons = new Attributes
        {
            ["type"] = "buttons",
            ["direction"] = "right",
            ["showactive"] = false,
            ["buttons"] = new[] { play, stop },
            ["x"] = left / 4,
            ["y"] = top * 0.8,
            ["xanchor"] = "left",
            ["yanchor"] = "top",
        };
        var slider = new Attributes
        {
            ["steps"] = steps.ToArray(),
            ["active"] = Shown,
            ["x"] = 2.1 * left,
            ["y"] = top,
            ["len"] = 1 - 2.6 * left,
            ["yanchor"] = "top",
            ["pad"] = new Attributes { ["t"] = 0, ["b"] = 0 },
            ["ticklen"] = 0,
            ["minorticklen"] = 0,
            // The current step is named above the slider, so the labels along it are hidden.
            ["font"] = new Attributes { ["color"] = "rgba(0,0,0,0)", ["size"] = 1 },
            ["currentvalue"] = new Attributes { ["offset"] = 6, ["font"] = font },
        };
        (layout["updatemenus"], layout["sliders"]) = (new[] { buttons }, new[] { slider });
    }

    private static Attributes Command(string label, object? frames, int milliseconds)
    {
        var options = new Attributes
        {
            ["mode"] = "immediate",
            ["frame"] = new Attributes { ["duration"] = milliseconds, ["redraw"] = true },
            ["transition"] = new Attributes { ["duration"] = 0 },
        };
        // The figure's script runs the command; see Page.Fragment.
        return new()
        {
            ["label"] = Labels.Escape(label),
            ["method"] = "animate",
            ["args"] = new[] { frames, options },
            ["execute"] = false,
        };
    }
}
