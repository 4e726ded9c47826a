using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace BcNotebooks.Studies;

/// <summary>
/// A hash of the numbers in media and surveys. Stored keys hold it, so what a method adds must never change.
/// </summary>
internal sealed class ValueHash : IDisposable
{
    /// <summary>The hexadecimal digits of a hash in a stored key or a checksum.</summary>
    public const int ShortLength = 16;

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public static string Short(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..ShortLength];

    public void Add(params ReadOnlySpan<double> values) => _hash.AppendData(MemoryMarshal.AsBytes(values));

    public void Add(string text) => _hash.AppendData(Encoding.UTF8.GetBytes(text));

    public void AddFile(string path) => _hash.AppendData(SafeFile.Read(path, SHA256.HashData));

    public void Add(Field field)
    {
        AddAxes(field.X1, field.X2);
        Add(field.Values.ToColumnMajorArray());
    }

    public void Add(Survey survey)
    {
        AddAxes(survey.Receivers, survey.Times);
        Add([survey.ObservationTime, survey.Shifts, survey.Aperture.From, survey.Aperture.To, .. survey.Pulse,
            .. survey.Shapes.Enumerate()]);
        foreach (var response in survey.Samples) _hash.AppendData(MemoryMarshal.AsBytes(response.AsSpan()));
    }

    public void Add(ShotRecords records)
    {
        AddAxes(records.Times);
        Add([records.SourceDepth, records.ReceiverDepth, .. records.Wavelet?.ToArray() ?? []]);
        foreach (var gather in records.Gathers)
        {
            Add([gather.Source, .. gather.Receivers]);
            foreach (float[] trace in gather.Samples) _hash.AppendData(MemoryMarshal.AsBytes(trace.AsSpan()));
        }
        if (records.Ring is { } ring) Add(ring.Radius, ring.CenterX1, ring.CenterX2, ring.FirstAngle);
        if (records.Reference is { } reference) Add(reference);
    }

    /// <summary>Adds the speed wherever the solver asks for it.</summary>
    public void Add(Simulation simulation)
    {
        var (box, aperture) = (simulation.Box, simulation.Controls.Shapes.Aperture);
        AddAxes(box.X1, box.X2, simulation.Times);
        Add(aperture.From, aperture.To);
        Add(box.Speeds);
        // This scheme also asks for the speed between the nodes.
        if (simulation.Scheme == Scheme.Weno) Add(simulation.Medium.Sample(Halved(box.X1), Halved(box.X2)));

        static Axis Halved(Axis axis) => new(axis.Start, axis.Step / 2, 2 * axis.Count - 1);
    }

    /// <summary>Adds the speed wherever the score of a result under a line asks for it.</summary>
    public void Add(Medium truth, RayMap rays)
    {
        double[] x1 = rays.X1.ToColumnMajorArray(), x2 = rays.X2.ToColumnMajorArray();
        Add([.. x1, .. x2, .. x1.Zip(x2, truth.SpeedAt)]);

        // A wrong result may cover more than the true rays do, so a grid half as wide and deep again is added too.
        const int Columns = 256, Rows = 128;
        double left = x1.Where(double.IsFinite).Min(), right = x1.Where(double.IsFinite).Max();
        double margin = (right - left) / 4, bottom = 1.5 * x2.Where(double.IsFinite).Min();
        Add(truth.Sample(Axis.Between(left - margin, right + margin, Columns), Axis.Between(0, bottom, Rows)));
    }

    /// <summary>Adds the speed on a grid over a ring, where the score of its result asks for it.</summary>
    public void Add(Medium truth, Ring ring)
    {
        var (x1, x2) = ring.Grid(nodes: 201);
        Add(truth.InWater(ring).Sample(x1, x2));
    }

    public string Finish() => Convert.ToHexString(_hash.GetHashAndReset());

    public void Dispose() => _hash.Dispose();

    private void AddAxes(params Axis[] axes) => Array.ForEach(axes, axis => Add(axis.Start, axis.Step, axis.Count));
}
