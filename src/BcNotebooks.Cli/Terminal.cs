using System.Text;
using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>Where a command talks: results go to the output, progress and warnings to the error stream.</summary>
internal sealed record Terminal(Stream Output, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    public void Write(string text) => Output.Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Runs long work, with progress bars if the error stream is a terminal.</summary>
    public T WithProgress<T>(Func<IProgress<WorkStatus>, T> work) =>
        ShowsProgress ? ProgressBars.Show(Error, work) : work(Work.Quiet);

    /// <summary>Writes a line on the error stream, above the bars if there are any.</summary>
    public void WriteNote(IProgress<WorkStatus>? progress, string line)
    {
        if (progress is ProgressBars bars) bars.WriteLine(line);
        else Error.WriteLine(line);
    }

    /// <summary>Ends a command with its warnings, and then with the summary as JSON or else these lines.</summary>
    public void Finish(JsonObject summary, bool json, params IEnumerable<string> lines)
    {
        foreach (var warning in summary["warnings"]?.AsArray() ?? []) Error.WriteLine($"warning: {warning}");
        if (json) Summary.Write(Output, summary);
        else Write(string.Concat(lines.Select(line => line + Environment.NewLine)));
    }
}
