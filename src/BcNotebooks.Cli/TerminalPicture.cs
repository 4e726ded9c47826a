using Spectre.Console;
using Spectre.Console.Rendering;
using static System.FormattableString;

namespace BcNotebooks.Cli;

/// <summary>A speed map in a few lines of shaded and coloured characters, so that it reads without colours too.</summary>
internal static class TerminalPicture
{
    private const int Columns = 64, Lines = 12;
    private const string Shades = "░▒▓█";
    private static readonly Color Slow = new(68, 60, 170), Middle = new(33, 145, 140), Fast = new(253, 231, 37);

    public static IRenderable Of(Field speed)
    {
        double[] known = [.. speed.Values.Enumerate().Where(double.IsFinite).DefaultIfEmpty(0)];
        double slowest = known.Min(), fastest = known.Max();
        var picture = new Paragraph();
        for (int j = 0; j < Lines; j++)
        {
            double row = (j + 0.5) / Lines * (speed.X2.Count - 1);
            for (int i = 0; i < Columns; i++)
            {
                double value = speed.AtIndex((i + 0.5) / Columns * (speed.X1.Count - 1), row);
                float part = (float)((value - slowest) / (fastest - slowest));
                if (float.IsNaN(part)) picture.Append("\u00a0");
                else picture.Append($"{Shades[(int)(3.99 * part)]}", new(ColorOf(part)));
            }
            picture.Append("\n");
        }
        return picture.Append(
            Invariant($"speed from {slowest:G4} ({Shades[0]}) to {fastest:G4} ({Shades[^1]}), down to x2 = {speed.X2.End:G3}"));
    }

    private static Color ColorOf(float part) => part < 0.5 ? Slow.Blend(Middle, 2 * part) : Middle.Blend(Fast, 2 * part - 1);
}
