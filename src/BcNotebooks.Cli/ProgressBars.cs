using Spectre.Console;

namespace BcNotebooks.Cli;

/// <summary>One bar for each stage of the work.</summary>
internal sealed class ProgressBars(ProgressContext context) : IProgress<WorkStatus>
{
    private readonly Dictionary<string, ProgressTask> _bars = [];

    public static T Show<T>(TextWriter terminal, Func<IProgress<WorkStatus>, T> work) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal), Interactive = InteractionSupport.Yes }).Progress().AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 20 }, new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(context => work(new ProgressBars(context)));

    public void Report(WorkStatus status)
    {
        string text = Markup.Escape(status.Detail is null ? status.Stage : $"{status.Stage}: {status.Detail}");
        lock (_bars)
        {
            if (!_bars.TryGetValue(status.Stage, out var bar)) _bars[status.Stage] = bar = context.AddTask(text, maxValue: 1);
            (bar.Description, bar.Value) = (text, status.Fraction);
        }
    }
}
