using System.Diagnostics;
using System.Net;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;
using static System.FormattableString;

namespace BcNotebooks.Interactive;

/// <summary>A progress bar, with the latest preview, under one running cell. Reports may come from any thread.</summary>
internal sealed class CellProgress(KernelInvocationContext cell) : IProgress<WorkStatus>
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan BarInterval = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan PreviewInterval = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private TimeSpan barDue = Quiet, previewDue = Quiet;
    private DisplayedValue? bar, preview;
    private object? undrawn;

    public void Report(WorkStatus value)
    {
        lock (gate)
        {
            clock.Start();
            undrawn = value.Preview ?? undrawn;
            if (clock.Elapsed >= barDue)
            {
                Show(ref bar, Bar(value));
                barDue = clock.Elapsed + BarInterval;
            }

            if (clock.Elapsed >= previewDue && Formatters.Draw(undrawn) is { } figure)
            {
                Show(ref preview, figure);
                (undrawn, previewDue) = (null, clock.Elapsed + PreviewInterval);
            }
        }
    }

    /// <summary>Takes the bar and the preview away for good.</summary>
    public void Clear()
    {
        lock (gate)
        {
            barDue = previewDue = TimeSpan.MaxValue;
            bar?.Update("".ToHtmlContent());
            preview?.Update("".ToHtmlContent());
            bar = preview = null;
        }
    }

    private static string Bar(WorkStatus status) =>
        Invariant($"<div class=\"bc-progress\"><progress value=\"{status.Fraction:F3}\"></progress> ")
        + WebUtility.HtmlEncode(status.Detail is null ? status.Stage : $"{status.Stage}: {status.Detail}") + "</div>";

    private void Show(ref DisplayedValue? place, string html)
    {
        if (place is null)
        {
            place = cell.Display(html.ToHtmlContent(), HtmlFormatter.MimeType);
        }
        else
        {
            place.Update(html.ToHtmlContent());
        }
    }
}
