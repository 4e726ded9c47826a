using System.Runtime.InteropServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.Win32.SafeHandles;

namespace BcNotebooks.Interactive;

/// <summary>Turns the Stop button into a cancellation of the running cell.</summary>
internal static class Interrupts
{
    private static CancellationTokenSource? running;
    private static object? listener;

    internal static void Attach(Kernel kernel)
    {
        listener ??= Listen();
        kernel.AddMiddleware(async (command, context, next) =>
        {
            // Code that a cell submits belongs to that cell.
            var own = command is SubmitCode && running is null;
            if (own) Stopping.Interrupt = (running = new()).Token;
            try
            {
                await next(command, context);
            }
            finally
            {
                if (own) (running, Stopping.Interrupt) = (null, default);
            }
        });
    }

    /// <summary>
    /// SIGINT would end the kernel, so the launcher that is registered with Jupyter sends SIGURG in its place. On Windows,
    /// Jupyter sets an event.
    /// </summary>
    private static object? Listen()
    {
        if (!OperatingSystem.IsWindows())
            return PosixSignalRegistration.Create((PosixSignal)(OperatingSystem.IsLinux() ? 23 : 16), _ => running?.Cancel());
        if (!nint.TryParse(Environment.GetEnvironmentVariable("JPY_INTERRUPT_EVENT"), out var handle)) return null;
        var signal = new AutoResetEvent(false) { SafeWaitHandle = new SafeWaitHandle(handle, ownsHandle: false) };
        return ThreadPool.RegisterWaitForSingleObject(signal, (_, _) => running?.Cancel(), null, Timeout.Infinite, false);
    }
}
