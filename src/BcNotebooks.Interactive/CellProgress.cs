using System.Diagnostics;
using System.Net;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;
using static System.FormattableString;

namespace BcNotebooks.Interactive;

/// <summary>Shows a progress bar and the latest preview under a running cell. Any thread may report.</summary>
internal sealed class CellProgress(KernelInvocationContext cell) : IProgress<WorkStatus>
{
    // Work that ends within this time shows nothing.
    private static readonly TimeSpan InitialDelay = TimeSpan.FromSeconds(0.5);

    // Every update is a message to the browser, so they are throttled. A preview is a whole figure, and comes seldom.
    private static readonly TimeSpan BarInterval = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan PreviewInterval = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Stopwatch clock = new();
    private TimeSpan barDue = InitialDelay, previewDue = InitialDelay;
    private DisplayedValue? bar, preview;
    private object? pendingPreview;

    public void Report(WorkStatus value)
    {
        lock (gate)
        {
            clock.Start();
            pendingPreview = value.Preview ?? pendingPreview;
            if (clock.Elapsed >= barDue)
            {
                Show(ref bar, Bar(value));
                barDue = clock.Elapsed + BarInterval;
            }

            if (clock.Elapsed >= previewDue && Formatters.Draw(pendingPreview) is { } figure)
            {
                Show(ref preview, figure);
                pendingPreview = null;
                previewDue = clock.Elapsed + PreviewInterval;
            }
        }
    }

    /// <summary>Removes the bar and the preview. Later reports show nothing.</summary>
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

    private static string Bar(WorkStatus status)
    {
        var label = WebUtility.HtmlEncode(status.Detail is null ? status.Stage : $"{status.Stage}: {status.Detail}");
        var progress = Invariant($"<progress value=\"{status.Fraction:F3}\"></progress>");
        return $"<div class=\"bc-progress\">{progress} {label}</div>";
    }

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
