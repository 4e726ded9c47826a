using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using BcNotebooks.Views;
using Microsoft.DotNet.Interactive;

namespace BcNotebooks.Interactive;

/// <summary>Connects the library to the running .NET Interactive kernel.</summary>
public static class Notebook
{
    // Plotly.NET itself has too many short names to open it. The last three are those that clash for a user who does.
    private const string Usings = """
        using System.IO;
        using BcNotebooks;
        using BcNotebooks.Interactive;
        using BcNotebooks.Studies;
        using BcNotebooks.Views;
        using Deedle;
        using MathNet.Numerics.LinearAlgebra;
        using Plotly.NET.CSharp;
        using Color = Plotly.NET.Color;
        using GenericChart = Plotly.NET.GenericChart;
        using StyleParam = Plotly.NET.StyleParam;
        using Chart = Plotly.NET.CSharp.Chart;
        using Figure = BcNotebooks.Views.Figure;
        using Frame = Deedle.Frame;
        """;

    private static int connected;

    /// <summary>Is cancelled when the running cell is interrupted. The library looks at it; so can a loop of your own.</summary>
    public static CancellationToken Interrupt => Interruption.Token;

    /// <summary>The most rows, and the most columns, that a table shows. 24 unless you change it.</summary>
    public static int TableLimit
    {
        get;
        set => field = value >= 2 ? value : throw new InputException("A table must show at least 2 rows.");
    } = 24;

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

        // A using in a loaded file holds for that file only, so the kernel is asked to run these before the next cell.
        CellRunner.Attach(Kernel.Current, preamble: Usings);
    }

    // Running a cell again discards its output, so the script is written on every call.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ShowPlotly() => KernelInvocationContext.Current?.DisplayAs(Page.PlotlyScript, "text/html");
}
