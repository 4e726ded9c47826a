namespace BcNotebooks.Views;

/// <summary>The play button and slider below an animation.</summary>
/// <param name="FrameLabels">What the slider says at each frame.</param>
/// <param name="Shown">The frame that is seen before playing.</param>
internal sealed record Player(string[] FrameLabels, int Shown)
{
    private const int MillisecondsPerFrame = 110;

    /// <summary>The player for the first raster that moves, or else the first curve. Null if nothing moves.</summary>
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

    /// <summary>Adds the buttons and the slider to a layout, at places that were chosen for their look.</summary>
    /// <param name="layout">The layout of the sheet.</param>
    /// <param name="left">The left margin of the panels, as a share of the sheet's width.</param>
    /// <param name="top">The height of the room below the panels, as a share of the sheet's height.</param>
    internal void AddTo(Attributes layout, double left, double top)
    {
        var steps = FrameLabels.Select((label, f) => Command(label, new[] { $"frame{f}" }, milliseconds: 0));
        var play = Command("Play", frames: null, MillisecondsPerFrame);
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
        layout["updatemenus"] = new[] { buttons };
        layout["sliders"] = new[] { slider };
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
