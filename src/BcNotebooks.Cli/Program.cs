using System.Runtime.InteropServices;
using BcNotebooks.Cli;

WarmUp.Start(args.FirstOrDefault());
using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) => press.Cancel = StopInOrder();
// A scheduler or a container ends a job with SIGTERM.
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = StopInOrder());
using var output = Console.OpenStandardOutput();
return App.Run(args, new(output, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token));

// The first signal stops the work in order; a second one ends the process.
bool StopInOrder()
{
    bool isFirst = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
    return isFirst;
}
