using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using DiagnosticSeverity = Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace BcNotebooks.Interactive;

/// <summary>
/// Runs each cell as users of Python's kernel expect. It shows progress and can be stopped. If it is stopped or fails,
/// the variables that it did not reach keep their values, and the cells that wait behind it are not run.
/// </summary>
internal static class CellRunner
{
    private static readonly CellQueue Queue = new();
    private static CancellationTokenSource? running;

    // Held only so that the garbage collector does not end the registration.
    private static object? listener;

    /// <summary>Runs all later cells of the kernel. The preamble is code to run once, before the next cell.</summary>
    internal static void Attach(Kernel kernel, string preamble)
    {
        listener ??= Interrupts.Listen(Stop);
        kernel.DeferCommand(new SubmitCode(preamble));
        kernel.AddMiddleware((command, context, next) =>
        {
            // Code that a cell submits belongs to that cell.
            bool isCell = running is null && command is SubmitCode submitted && submitted.Code != preamble;
            return isCell ? RunAsync(kernel, command, context, next) : next(command, context);
        });
    }

    private static void Stop()
    {
        Queue.DropWaitingCells();
        running?.Cancel();
    }

    private static async Task RunAsync(
        Kernel kernel, KernelCommand cell, KernelInvocationContext context, KernelPipelineContinuation run)
    {
        var request = JupyterRequest.Current;
        if (request is not null && Queue.WasDropped(request))
        {
            request.ReplyAborted();
            return;
        }

        var before = ScriptSnapshot.Of(kernel);
        var progress = new CellProgress(context);
        var outerProgress = WorkStatus.DefaultObserver;
        using var subscription = context.KernelEvents.Subscribe(new Observer(OnEvent));
        running = new();
        Interruption.Token = running.Token;
        WorkStatus.DefaultObserver = progress;
        try
        {
            await run(cell, context);
        }
        catch (Exception errorInDrawing)
        {
            Fail(errorInDrawing, KeptVariables.None);
        }
        finally
        {
            progress.Clear();
            running = null;
            Interruption.Token = default;
            WorkStatus.DefaultObserver = outerProgress;
        }

        // The kernel publishes its diagnostics when the code has ended, just before it would report a failure. After
        // that report the cell can show nothing more, and the client may already be sending a new cell.
        void OnEvent(KernelEvent published)
        {
            if (published is not DiagnosticsProduced compiled || !published.Command.Equals(cell)) return;
            if (compiled.Diagnostics.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))
                EndRunAll();
            else if (ScriptSnapshot.Of(kernel) is { Error: { } error } after && after != before)
                Fail(error, KeptVariables.Restore(before, after));
        }

        void Fail(Exception error, KeptVariables variables)
        {
            EndRunAll();
            progress.Clear();
            context.Fail(cell, message: FailureText.Of(error, Interruption.Token.IsCancellationRequested, variables));
        }

        void EndRunAll()
        {
            if (request is { StopsOnError: true }) Queue.DropWaitingCells();
        }
    }

    private sealed class Observer(Action<KernelEvent> onEvent) : IObserver<KernelEvent>
    {
        public void OnNext(KernelEvent value) => onEvent(value);

        public void OnError(Exception error) { }

        public void OnCompleted() { }
    }
}
