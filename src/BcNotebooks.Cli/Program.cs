using BcNotebooks.Cli;

WarmUp.Start(args.FirstOrDefault());
using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The first Ctrl+C stops the work in order; a second one ends the process.
    press.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
using var output = Console.OpenStandardOutput();
return App.Run(args, new(output, Console.Error, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token));
