using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Finds and repairs the dead and reversed shots and receivers of shot records. Near its source a trace is much like
/// its peers, the traces around it that have the same distance from their sources. So each shot and each receiver is
/// judged by its traces of the shortest distances. The thresholds are empirical.
/// </summary>
internal static class FaultyTraces
{
    /// <summary>The number of traces by which a shot or a receiver is judged, and that of the peers of each.</summary>
    private const int Judged = 21, Peers = 10;

    /// <summary>Distances count as the same if they fall in one of so many bins to a receiver spacing.</summary>
    private const int BinsPerSpacing = 4;

    /// <summary>Peers whose mean has less than this part of their RMS hold mostly noise, and judge nothing.</summary>
    private const double LeastCoherence = 0.5;

    /// <summary>Against the mean of their peers, dead traces are smaller and less correlated than this.</summary>
    private const double DeadSize = 0.5, DeadCorrelation = 0.2;

    /// <summary>Reversed traces have a correlation below this.</summary>
    private const double ReversedCorrelation = -0.6;

    /// <summary>Turns reversed traces round, and leaves dead ones out for the conversion to fill in.</summary>
    public static ShotRecords Repaired(ShotRecords records, Repairs skip)
    {
        double spacing = RecordedTrace.ReceiverSpacing(records);
        RecordedTrace[] traces = [.. records.Traces];
        var byDistance = traces.Where(trace => !trace.IsSilent).ToLookup(Bin);

        // The factor that each faulty trace gets: 0 if it is dead, and −1 if it is reversed.
        Dictionary<RecordedTrace, int> factors = [];
        List<Finding> findings = [];
        FindFaulty("shot", Repairs.Shots, trace => trace.Source);
        FindFaulty("receiver", Repairs.Receivers, trace => trace.Receiver);

        RecordedTrace[] silent = [.. traces.Where(trace => trace.IsSilent && !factors.ContainsKey(trace))];
        if (!skip.HasFlag(Repairs.Receivers))
            Array.ForEach(silent, trace => factors[trace] = 0);
        else if (silent.Length > 0)
            findings.Add(Faults.Left(Invariant($"{silent.Length} of the traces hold only zeros.")));

        if (factors.Count == 0 && findings.Count == 0) return records;
        var repaired = from trace in traces
                       let factor = factors.GetValueOrDefault(trace, 1)
                       where factor != 0
                       select factor > 0 ? trace : trace with { Samples = [.. trace.Samples.Select(value => -value)] };
        return records.WithTraces(repaired, findings);

        double Bin(RecordedTrace trace) =>
            Math.Round(BinsPerSpacing * trace.Distance / spacing + RecordedTrace.BinShift);

        void FindFaulty(string kind, Repairs repair, Func<RecordedTrace, double> position)
        {
            var groups = traces.GroupBy(trace => RecordedTrace.Label(position(trace), spacing))
                .OrderBy(group => group.Key).ToArray();
            int[] needed = Work.Map(groups.Length, i => FactorFor(groups[i]));
            Report(factor: 0, "dead", Faults.Filled);
            Report(factor: -1, "reversed", Faults.Turned);

            void Report(int factor, string state, string cure)
            {
                int[] faulty = [.. Enumerable.Range(0, groups.Length).Where(i => needed[i] == factor)];
                if (faulty.Length == 0) return;
                string fault = Faults.Describe(kind, faulty, i => position(groups[i].First()), state);
                bool isSkipped = skip.HasFlag(repair);
                findings.Add(Faults.Report(fault, cure, isSkipped));
                foreach (var trace in faulty.SelectMany(i => groups[i]))
                    factors[trace] = factors.GetValueOrDefault(trace, 1) * (isSkipped ? 1 : factor);
            }
        }

        // The traces of a faulty shot say nothing of their receivers, and are passed over.
        int FactorFor(IEnumerable<RecordedTrace> group)
        {
            var comparisons = group.Where(trace => !factors.ContainsKey(trace))
                .OrderBy(trace => trace.Distance).Take(Judged)
                .Select(trace => Compare(trace, byDistance[Bin(trace)]))
                .Where(comparison => comparison.Coherence > LeastCoherence).ToArray();
            if (comparisons.Length == 0) return 1;
            double correlation = comparisons.Select(comparison => comparison.Correlation).Median();
            double size = comparisons.Select(comparison => comparison.Size).Median();
            if (size < DeadSize && Math.Abs(correlation) < DeadCorrelation) return 0;
            return correlation < ReversedCorrelation ? -1 : 1;
        }
    }

    /// <summary>A trace against the mean of its peers, and how well those agree. All zero with too few peers.</summary>
    private static (double Correlation, double Size, double Coherence) Compare(
        RecordedTrace trace, IEnumerable<RecordedTrace> atSameDistance)
    {
        var nearest = atSameDistance.Where(other => other != trace)
            .OrderBy(other => Math.Abs(other.Midpoint - trace.Midpoint));
        double[][] peers = [.. nearest.Take(Peers).Select(peer => peer.Values())];
        if (peers.Length < Peers / 2) return default;

        double[] own = trace.Values(), mean = new double[own.Length];
        foreach (double[] peer in peers) Simd.AddScaled(mean, 1.0 / peers.Length, peer);
        double meanNorm = Math.Sqrt(Simd.Dot(mean, mean)), ownNorm = Math.Sqrt(Simd.Dot(own, own));
        double correlation = ownNorm > 0 ? Simd.Dot(own, mean) / (ownNorm * meanNorm) : 0;
        return (correlation, ownNorm / meanNorm, meanNorm / Math.Sqrt(peers.Average(peer => Simd.Dot(peer, peer))));
    }
}
