using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>The play button and slider below an animation.</summary>
internal static class Player
{
    /// <summary>Adds them with their top left corner at the given shares of the sheet's width and height.</summary>
    internal static void Add(Attributes layout, Raster raster, double left, double top)
    {
        var steps = raster.Frames.Select((frame, f) => Command(frame.Label, new[] { $"frame{f}" }, milliseconds: 0));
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
            ["active"] = Array.FindIndex(raster.Frames, frame => frame.Rows == raster.Rows),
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
