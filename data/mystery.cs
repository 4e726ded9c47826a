// Makes the survey of lab 5, in km and s: dotnet run data/mystery.cs -- data/mystery.npz
// This file gives the medium away. It is not among the handouts.
#:project ../src/BcNotebooks/BcNotebooks.csproj
#:property PublishAot=false

using BcNotebooks;
using MathNet.Numerics.LinearAlgebra;

if (args is not [var path])
{
    Console.Error.WriteLine("Name the file to write: dotnet run data/mystery.cs -- data/mystery.npz");
    return 2;
}

var medium = Medium.FromSpeed(Speed, "mystery");
var full = Survey.Simulate(medium, Controls.Gaussians(15).Shifted(20, observationTime: 0.5));

// Gaussian shapes stay accurate on sparse receivers, which keeps the file small.
const int Stride = 3;
int count = (full.Receivers.Count + Stride - 1) / Stride;
var receivers = new Axis(full.Receivers.Start, Stride * full.Receivers.Step, count);
var responses = Enumerable.Range(0, full.Shapes.RowCount).Select(shape => Thinned(full.Response(shape)));
var shapes = Thinned(full.Shapes.Transpose()).Transpose();
new Survey(receivers, full.Times, shapes, full.Pulse, responses, full.ObservationTime, full.Shifts, full.Aperture)
    .Save(path);
return 0;

// A slow body on the right and a fast one on the left, in a background of 1.5 km/s.
static double Speed(double x1, double x2) => 1.5 - 0.3 * Body(x1 - 0.35, x2 + 0.33) + 0.2 * Body(x1 + 0.4, x2 + 0.25);

static double Body(double x1, double x2) => Math.Exp(-x1 * x1 / 0.18 - x2 * x2 / 0.04);

static Matrix<double> Thinned(Matrix<double> rows) =>
    Matrix<double>.Build.DenseOfRowVectors(rows.EnumerateRows().Where((_, i) => i % Stride == 0));
