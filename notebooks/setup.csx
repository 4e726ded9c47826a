// The first cell of every notebook: #load "setup.csx", or #load "../setup.csx" from a subfolder.
// If a file below is not found, build the library: dotnet run notebooks/start.cs
#r "bin/MathNet.Numerics.dll"
#r "bin/PureHDF.dll"
#r "bin/Deedle.dll"
#r "bin/Plotly.NET.dll"
#r "bin/Plotly.NET.CSharp.dll"
#r "bin/BcNotebooks.dll"
#r "bin/BcNotebooks.Views.dll"
#r "bin/BcNotebooks.Studies.dll"
#r "bin/BcNotebooks.Interactive.dll"

BcNotebooks.Interactive.Notebook.Setup();

// A using in a loaded file holds for that file only, so the kernel is asked to run these before the next cell.
Microsoft.DotNet.Interactive.Kernel.Current.DeferCommand(new Microsoft.DotNet.Interactive.Commands.SubmitCode("""
    using System.IO;
    using BcNotebooks;
    using BcNotebooks.Studies;
    using BcNotebooks.Views;
    using Deedle;
    using MathNet.Numerics.LinearAlgebra;
    using Plotly.NET.CSharp;
    """));
