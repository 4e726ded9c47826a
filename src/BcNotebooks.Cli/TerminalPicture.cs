using Spectre.Console;
using Spectre.Console.Rendering;
using static System.FormattableString;

namespace BcNotebooks.Cli;

/// <summary>A speed map in a few lines of characters. They are shaded too, so colours are not needed.</summary>
internal static class TerminalPicture
{
    /// <summary>The picture fits below the progress bars in a terminal of 80 by 24 characters.</summary>
    private const int Columns = 64, Lines = 12;

    private const string Shades = "░▒▓█", NoBreakSpace = "\u00a0";

    private static readonly Color Slow = new(68, 60, 170), Middle = new(33, 145, 140), Fast = new(253, 231, 37);

    public static IRenderable Of(Field speed)
    {
        double[] known = [.. speed.Values.Enumerate().Where(double.IsFinite).DefaultIfEmpty(0)];
        double slowest = known.Min();
        double fastest = known.Max();
        var picture = new Paragraph();
        for (int line = 0; line < Lines; line++)
        {
            // Each character shows the speed at its centre.
            double row = (line + 0.5) / Lines * (speed.X2.Count - 1);
            for (int character = 0; character < Columns; character++)
            {
                double column = (character + 0.5) / Columns * (speed.X1.Count - 1);
                float part = (float)((speed.AtIndex(column, row) - slowest) / (fastest - slowest));
                if (float.IsNaN(part)) picture.Append(NoBreakSpace);
                else picture.Append($"{ShadeOf(part)}", new(ColorOf(part)));
            }
            picture.Append("\n");
        }
        string scale = Invariant($"speed from {slowest:G4} ({Shades[0]}) to {fastest:G4} ({Shades[^1]})");
        return picture.Append(Invariant($"{scale}, down to x2 = {speed.X2.End:G3}"));
    }

    private static char ShadeOf(float part) => Shades[Math.Clamp((int)(part * Shades.Length), 0, Shades.Length - 1)];

    private static Color ColorOf(float part) =>
        part < 0.5 ? Slow.Blend(Middle, 2 * part) : Middle.Blend(Fast, 2 * part - 1);
}
