using Spectre.Console;
using Spectre.Console.Rendering;

namespace BcNotebooks.Cli;

/// <summary>One bar for each stage of the work, and below them the latest picture, if the work gives one.</summary>
internal sealed class ProgressBars(IAnsiConsole console) : IProgress<WorkStatus>
{
    private readonly Dictionary<string, ProgressTask> _bars = [];
    private ProgressContext? _context;
    private IRenderable? _picture;
    private long _drawn;

    public static T Show<T>(TextWriter terminal, Func<IProgress<WorkStatus>, T> work)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal), Interactive = InteractionSupport.Yes });
        var bars = new ProgressBars(console);
        // The thread that refreshes by itself can outlive work that fails at once, and then write after the message.
        var display = console.Progress().AutoRefresh(false).AutoClear(true).Columns(
            new ProgressBarColumn { Width = 20 }, new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left });
        display.RenderHook = (lines, _) => bars._picture is { } picture ? new Rows(lines, picture) : lines;
        return display.Start(context =>
        {
            bars._context = context;
            return work(bars);
        });
    }

    public void Say(string line) => console.WriteLine(line);

    public void Report(WorkStatus status)
    {
        string text = Markup.Escape(status.Detail is null ? status.Stage : $"{status.Stage}: {status.Detail}");
        if (status.Preview is Refinement refinement) _picture = TerminalPicture.Of(refinement.Speed.Speed);
        lock (_bars)
        {
            if (!_bars.TryGetValue(status.Stage, out var bar)) _bars[status.Stage] = bar = _context!.AddTask(text, maxValue: 1);
            (bar.Description, bar.Value) = (text, status.Fraction);
            if (status.Fraction is > 0 and < 1 && Environment.TickCount64 < _drawn + 50) return;
            _drawn = Environment.TickCount64;
            _context!.Refresh();
        }
    }
}
