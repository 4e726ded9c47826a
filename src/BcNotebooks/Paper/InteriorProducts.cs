namespace BcNotebooks;

/// <summary>The products of the paper's pseudo-reconstruction, which looks inside the true medium.</summary>
public static class InteriorProducts
{
    /// <summary>Rows in which a wave stays below this part of its peak hold only rounding, and are left out.</summary>
    private const double Negligible = 1e-7;

    extension(GramSystem)
    {
        /// <summary>
        /// G = ∫ ρ u v dx and B = ∫ ρ a u dx by the trapezoidal rule, from the waves inside the medium instead of the
        /// boundary data. It is a check on the method, not an inversion. All waves are held in memory at once.
        /// </summary>
        public static GramSystem FromInteriorWaves(
            Simulation simulation, IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
        {
            var survey = simulation.Run(progress, cancellation);
            Axis x1 = simulation.X1, x2 = simulation.X2;
            int shapes = simulation.Controls.Shapes.Count;

            // A node has the weight ρ h², and half of that on the boundary. With the root of the weight in each factor,
            // an integral is a plain dot product.
            double[] roots =
                [.. simulation.Box.Speeds.Select((speed, at) => x1.Step * Math.Sqrt(at < x1.Count ? 0.5 : 1) / speed)];

            // The wave of a control that acts for i + 1 steps before T is the snapshot i + 1 of its shape's wave.
            double[][][] layers = [.. Enumerable.Range(0, survey.Shifts).Select(_ => new double[shapes][])];
            int done = 0;
            Work.For(shapes, l =>
            {
                var wave = simulation.Wave(l, cancellation);
                for (int i = 0; i < layers.Length; i++) layers[i][l] = Weighted(wave.Snapshots[i + 1], roots);
                new WorkStatus("Interior waves", (double)Interlocked.Increment(ref done) / shapes).SendTo(progress);
            }, cancellation);

            double[][] waves = [.. layers.SelectMany(layer => layer)];

            // The harmonic functions a = 1, x¹ and x².
            double[][] harmonic =
            [
                roots,
                [.. roots.Select((root, at) => root * x1[at % x1.Count])],
                [.. roots.Select((root, at) => root * x2[at / x1.Count])],
            ];
            var harmonicProducts = Matrix<double>.Build.Dense(
                waves.Length, harmonic.Length, (row, function) => Simd.Dot(waves[row], harmonic[function]));
            return new(survey, Products(layers, cancellation), harmonicProducts);
        }
    }

    /// <summary>The weighted wave, row by row, as far down as it has come.</summary>
    private static double[] Weighted(Field wave, double[] roots)
    {
        double[] values = wave.Values.AsColumnMajorArray();
        int columns = wave.X1.Count, rows = wave.X2.Count;
        var peaks = new double[rows];
        for (int i = 0; i < columns; i++)
            for (int j = 0; j < rows; j++) peaks[j] = double.MaxNative(peaks[j], Math.Abs(values[i * rows + j]));
        double least = Negligible * peaks.Max();
        int reached = Array.FindLastIndex(peaks, peak => peak > least) + 1;
        var weighted = new double[reached * columns];
        for (int j = 0; j < reached; j++)
            for (int i = 0; i < columns; i++) weighted[j * columns + i] = values[i * rows + j] * roots[j * columns + i];
        return weighted;
    }

    /// <summary>The dot products of all waves, which are indexed [layer][shape].</summary>
    private static Matrix<double> Products(double[][][] layers, CancellationToken cancellation)
    {
        // Zeros pad the waves of a layer to one length, which is at least that of the layers before it.
        int shapes = layers[0].Length, length = 0;
        foreach (var layer in layers)
        {
            length = Math.Max(length, layer.Max(wave => wave.Length));
            for (int l = 0; l < shapes; l++) Array.Resize(ref layer[l], length);
        }

        // Only the blocks on and above the diagonal are computed.
        int order = shapes * layers.Length;
        double[][] rows = [.. Enumerable.Range(0, order).Select(_ => new double[order])];
        Work.For(layers.Length, i =>
        {
            var block = rows.AsSpan(i * shapes, shapes);
            for (int j = i; j < layers.Length; j++)
                MatrixProduct.Add(block, j * shapes, 1, layers[i], layers[j], 0, layers[i][0].Length);
        }, cancellation);
        return Matrix<double>.Build.Dense(order, order, (i, j) => rows[Math.Min(i, j)][Math.Max(i, j)]);
    }
}
