using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using BcNotebooks.Views;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

namespace BcNotebooks.Interactive;

/// <summary>Connects the library to the running .NET Interactive kernel.</summary>
public static class Notebook
{
    private const string Usings = """
        using System.IO;
        using BcNotebooks;
        using BcNotebooks.Studies;
        using BcNotebooks.Views;
        using Deedle;
        using MathNet.Numerics.LinearAlgebra;
        using Plotly.NET.CSharp;
        """;

    private static int connected;

    /// <summary>
    /// Makes values draw themselves and long work show its progress, and puts plotly.js into the output of the calling cell.
    /// The notebook's figures all use that one copy, so the output must be kept. Opens the usual namespaces for later cells.
    /// </summary>
    public static void Setup()
    {
        if (Interlocked.Exchange(ref connected, 1) == 0)
        {
            // Deedle and Plotly.NET ask for a later FSharp.Core than the kernel's, and work with the kernel's.
            AppDomain.CurrentDomain.AssemblyResolve += (_, wanted) =>
                wanted.Name.StartsWith("FSharp.Core, Version=", StringComparison.Ordinal) ? Assembly.Load("FSharp.Core") : null;
            Connect();
        }

        ShowPlotly();
    }

    // Not inlined, so that no F# type is loaded before the handler above is in place.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Connect()
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Formatters.Register();
        CellProgress.Attach(Kernel.Current);

        // A using in a loaded file holds for that file only, so the kernel is asked to run these before the next cell.
        Kernel.Current.DeferCommand(new SubmitCode(Usings));
    }

    // Running a cell again discards its output, so the script is written on every call.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ShowPlotly() => KernelInvocationContext.Current?.DisplayAs(Page.PlotlyScript, "text/html");
}
