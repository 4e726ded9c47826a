using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using BcNotebooks.Views;
using Microsoft.DotNet.Interactive;

namespace BcNotebooks.Interactive;

/// <summary>Connects the library to the running .NET Interactive kernel.</summary>
public static class Notebook
{
    // The namespace Plotly.NET has too many short names to be opened, so three of its types get aliases. The last
    // three aliases settle the names that would be ambiguous for a user who does open it.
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

    /// <summary>The cancellation token of the running cell, which the Stop button cancels.</summary>
    /// <remarks>The library checks it by itself. Check it in a loop of your own, so that the loop stops too.</remarks>
    public static CancellationToken Interrupt => Interruption.Token;

    /// <summary>The most rows, and the most columns, that a table shows. It is 24 unless you change it.</summary>
    public static int TableLimit
    {
        get;
        set => field = value >= 2 ? value : throw new InputException("A table must show at least 2 rows.");
    } = 24;

    /// <summary>
    /// Makes values draw themselves and long work show its progress, and opens the usual namespaces for later cells.
    /// </summary>
    /// <remarks>
    /// It puts plotly.js into the output of the calling cell. All figures of the notebook use that one copy, so keep
    /// the output.
    /// </remarks>
    public static void Setup()
    {
        if (Interlocked.Exchange(ref connected, 1) == 0)
        {
            AppDomain.CurrentDomain.AssemblyResolve += ResolveFSharpCore;
            Connect();
        }

        ShowPlotly();
    }

    // Deedle and Plotly.NET ask for a later FSharp.Core than the kernel's, and work with the kernel's.
    private static Assembly? ResolveFSharpCore(object? sender, ResolveEventArgs wanted) =>
        wanted.Name.StartsWith("FSharp.Core, Version=", StringComparison.Ordinal) ? Assembly.Load("FSharp.Core") : null;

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
