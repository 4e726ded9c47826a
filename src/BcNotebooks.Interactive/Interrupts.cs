using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace BcNotebooks.Interactive;

/// <summary>Listens for the Stop button of Jupyter and of VS Code.</summary>
internal static class Interrupts
{
    // .NET has no name for SIGURG, but takes the number that the system gives it.
    private const PosixSignal UrgentOnLinux = (PosixSignal)23, UrgentOnMacOS = (PosixSignal)16;

    /// <summary>Calls <paramref name="onStop"/> whenever the button is pressed.</summary>
    /// <remarks>
    /// SIGINT would end the kernel, so the launcher that is registered with Jupyter sends SIGURG in its place. On
    /// Windows, Jupyter sets an event.
    /// </remarks>
    /// <returns>The registration, which must be kept alive.</returns>
    internal static object? Listen(Action onStop)
    {
        if (!OperatingSystem.IsWindows())
        {
            var urgent = OperatingSystem.IsLinux() ? UrgentOnLinux : UrgentOnMacOS;
            return PosixSignalRegistration.Create(urgent, _ => onStop());
        }

        if (!nint.TryParse(Environment.GetEnvironmentVariable("JPY_INTERRUPT_EVENT"), out var handle)) return null;
        var signal = new AutoResetEvent(false) { SafeWaitHandle = new SafeWaitHandle(handle, ownsHandle: false) };
        return ThreadPool.RegisterWaitForSingleObject(signal, (_, _) => onStop(), null, Timeout.Infinite, false);
    }
}
