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
