using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>First arrivals on a coarse grid of square tiles, each taken at its fastest speed.</summary>
internal sealed class Eikonal(int columns, int rows, float[] crossingTimes)
{
    public int Columns => columns;

    public int Rows => rows;

    /// <summary>Pools a fine grid of speeds into tiles. A tile with no valid speed cannot be crossed.</summary>
    /// <param name="speeds">The speeds, row by row.</param>
    /// <param name="nx">The number of nodes in a row.</param>
    /// <param name="tile">The number of nodes along the side of a tile.</param>
    /// <param name="cell">The distance between nodes.</param>
    /// <param name="signalSpeed">Turns a sound speed into the distance that a signal covers per unit of time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Eikonal OfSpeeds(double[] speeds, int nx, int tile, double cell, Func<double, double> signalSpeed)
    {
        int columns = (nx + tile - 1) / tile, nz = speeds.Length / nx, rows = (nz + tile - 1) / tile;
        var fastest = new double[columns * rows];
        for (int j = 0; j < nz; j++)
            for (int i = 0; i < nx; i++)
            {
                ref double pooled = ref fastest[j / tile * columns + i / tile];
                if (speeds[j * nx + i] > pooled) pooled = speeds[j * nx + i];
            }
        return new(columns, rows, Array.ConvertAll(fastest, speed => (float)(tile * cell / signalSpeed(speed))));
    }

    /// <summary>Solves the eikonal equation |∇τ| = 1/c from a block of tiles, by fast sweeping.</summary>
    /// <returns>The travel time to each tile, row by row.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] TravelTimes(int firstColumn, int lastColumn, int firstRow = 0, int lastRow = 0)
    {
        const float Never = float.PositiveInfinity;

        // A gain below this part of the time to cross a tile is ignored. The callers leave margins of whole tiles.
        const float LeastGain = 0.01f;
        var times = new float[columns * rows];
        Array.Fill(times, Never);
        for (int j = firstRow; j <= lastRow; j++)
            times.AsSpan(j * columns + firstColumn, lastColumn - firstColumn + 1).Clear();

        // The sweeps take the four diagonal directions in turn, until the three after the last change find none.
        for (int sweep = 0, quietSweeps = 0; quietSweeps < 3; sweep++, quietSweeps++)
            for (int row = 0; row < rows; row++)
                for (int column = 0; column < columns; column++)
                {
                    int i = sweep % 2 == 0 ? column : columns - 1 - column;
                    int j = sweep % 4 < 2 ? row : rows - 1 - row;
                    int at = j * columns + i;
                    float left = i > 0 ? times[at - 1] : Never, right = i < columns - 1 ? times[at + 1] : Never;
                    float above = j > 0 ? times[at - columns] : Never;
                    float below = j < rows - 1 ? times[at + columns] : Never;

                    // Godunov's upwind update, from the earlier neighbour along each axis.
                    float a = float.MinNative(left, right), b = float.MinNative(above, below);
                    float cross = crossingTimes[at];
                    float time = MathF.Abs(a - b) < cross
                        ? (a + b + MathF.Sqrt(2 * cross * cross - (a - b) * (a - b))) / 2
                        : float.MinNative(a, b) + cross;
                    if (time < times[at] - LeastGain * cross)
                    {
                        times[at] = time;
                        quietSweeps = -1;
                    }
                }
        return times;
    }

    /// <summary>Adds a margin of one tile: each gets the earliest time of itself and its eight neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Widened(float[] times)
    {
        float[] across = new float[times.Length], result = new float[times.Length];
        for (int j = 0, at = 0; j < rows; j++)
            for (int i = 0; i < columns; i++, at++)
                across[at] = Earliest(times, at, i > 0 ? at - 1 : at, i < columns - 1 ? at + 1 : at);
        for (int at = 0; at < times.Length; at++)
        {
            int above = at >= columns ? at - columns : at, below = at + columns < times.Length ? at + columns : at;
            result[at] = Earliest(across, at, above, below);
        }
        return result;

        static float Earliest(float[] of, int a, int b, int c) =>
            float.MinNative(of[a], float.MinNative(of[b], of[c]));
    }
}
