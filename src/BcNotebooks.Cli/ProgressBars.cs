using Spectre.Console;
using Spectre.Console.Rendering;

namespace BcNotebooks.Cli;

/// <summary>One bar for each stage of the work, and below them the latest picture, if the work gives one.</summary>
internal sealed class ProgressBars(IAnsiConsole console) : IProgress<WorkStatus>
{
    /// <summary>Twenty pictures a second look smooth, so reports in between are not drawn.</summary>
    private const int MillisecondsPerFrame = 50;

    /// <summary>The bar is narrow, to leave room for its text.</summary>
    private const int BarWidth = 20;

    private readonly Dictionary<string, ProgressTask> _bars = [];
    private ProgressContext? _context;
    private IRenderable? _picture;
    private long _lastDrawn;

    /// <summary>Does some work, and shows the progress that it reports until it ends.</summary>
    public static T Show<T>(TextWriter terminal, Func<IProgress<WorkStatus>, T> work)
    {
        var output = new AnsiConsoleOutput(terminal);
        var console = AnsiConsole.Create(new() { Out = output, Interactive = InteractionSupport.Yes });
        var bars = new ProgressBars(console);

        // The thread that refreshes by itself can outlive work that fails at once, and then write after the message.
        var display = console.Progress().AutoRefresh(false).AutoClear(true).Columns(
            new ProgressBarColumn { Width = BarWidth },
            new PercentageColumn(),
            new TaskDescriptionColumn { Alignment = Justify.Left });
        display.RenderHook = (lines, _) => bars._picture is { } picture ? new Rows(lines, picture) : lines;
        return display.Start(context =>
        {
            bars._context = context;
            return work(bars);
        });
    }

    /// <summary>Writes a line that stays, above the bars.</summary>
    public void WriteLine(string line) => console.WriteLine(line);

    public void Report(WorkStatus status)
    {
        string text = Markup.Escape(status.Detail is null ? status.Stage : $"{status.Stage}: {status.Detail}");
        if (status.Preview is Refinement refinement) _picture = TerminalPicture.Of(refinement.Speed.Speed);
        lock (_bars)
        {
            if (!_bars.TryGetValue(status.Stage, out var bar))
                _bars[status.Stage] = bar = _context!.AddTask(text, maxValue: 1);
            bar.Description = text;
            bar.Value = status.Fraction;

            // The start and the end of a stage are always drawn.
            bool isUnderWay = status.Fraction is > 0 and < 1;
            if (isUnderWay && Environment.TickCount64 < _lastDrawn + MillisecondsPerFrame) return;
            _lastDrawn = Environment.TickCount64;
            _context!.Refresh();
        }
    }
}
