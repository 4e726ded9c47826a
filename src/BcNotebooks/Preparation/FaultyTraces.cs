using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The dead and reversed shots and receivers of shot records. Near its source a trace is much like those at the same distance
/// around it, so each shot and each receiver is judged by its nearest traces.
/// </summary>
internal static class FaultyTraces
{
    private const int Judged = 21, Peers = 10;

    /// <summary>
    /// The records with the reversed traces turned round and the dead ones left out, for the conversion to fill in.
    /// </summary>
    public static ShotRecords Repaired(ShotRecords records, Repairs skip)
    {
        double spacing = RecordedTrace.ReceiverSpacing(records);
        RecordedTrace[] traces = [.. records.Traces];
        var alike = traces.Where(trace => !trace.IsSilent).ToLookup(Bin);
        var factors = new Dictionary<float[], int>();
        List<Finding> findings = [];
        Judge("shot", Repairs.Shots, trace => trace.Source);
        Judge("receiver", Repairs.Receivers, trace => trace.Receiver);
        RecordedTrace[] silent = [.. traces.Where(trace => trace.IsSilent && !factors.ContainsKey(trace.Samples))];
        if (!skip.HasFlag(Repairs.Receivers))
            Array.ForEach(silent, trace => factors[trace.Samples] = 0);
        else if (silent.Length > 0)
            findings.Add(Faults.Left(Invariant($"{silent.Length} of the traces hold only zeros.")));
        if (factors.Count == 0 && findings.Count == 0) return records;
        var repaired = from trace in traces
                       let factor = factors.GetValueOrDefault(trace.Samples, 1)
                       where factor != 0
                       select factor > 0 ? trace : trace with { Samples = Array.ConvertAll(trace.Samples, value => -value) };
        return records.WithTraces(repaired, findings);

        double Bin(RecordedTrace trace) => Math.Round(4 * trace.Distance / spacing + 0.01);

        void Judge(string kind, Repairs repair, Func<RecordedTrace, double> position)
        {
            var groups = traces.GroupBy(trace => RecordedTrace.Label(position(trace), spacing))
                .OrderBy(group => group.Key).ToArray();
            var verdicts = new int[groups.Length];
            Work.For(groups.Length, i => verdicts[i] = FactorFor(
                [.. groups[i].Where(trace => !factors.ContainsKey(trace.Samples))
                .OrderBy(trace => trace.Distance).Take(Judged)]));
            foreach (var (verdict, fault, cure) in new[] { (0, "dead", Faults.Filled), (-1, "reversed", Faults.Turned) })
            {
                int[] faulty = [.. Enumerable.Range(0, groups.Length).Where(i => verdicts[i] == verdict)];
                if (faulty.Length == 0) continue;
                string sentence = $"{Faults.Name(kind, faulty, i => position(groups[i].First()))} {fault}.";
                findings.Add(skip.HasFlag(repair) ? Faults.Left(sentence) : Finding.Repair($"{sentence} {cure}"));
                foreach (var trace in faulty.SelectMany(i => groups[i]))
                    factors[trace.Samples] = factors.GetValueOrDefault(trace.Samples, 1) * (skip.HasFlag(repair) ? 1 : verdict);
            }
        }

        // The factor that the traces need: 1, −1, or 0 if they are dead.
        int FactorFor(RecordedTrace[] nearest)
        {
            var seen = nearest.Select(Compared).Where(one => one.Agreement > 0.5).ToArray();
            if (seen.Length == 0) return 1;
            double likeness = seen.Select(one => one.Likeness).Median(), size = seen.Select(one => one.Size).Median();
            return size < 0.5 && Math.Abs(likeness) < 0.2 ? 0 : likeness < -0.6 ? -1 : 1;
        }

        // With the mean of its peers, and how well those agree among themselves.
        (double Likeness, double Size, double Agreement) Compared(RecordedTrace trace)
        {
            double[][] peers = [.. alike[Bin(trace)].Where(other => other != trace)
                .OrderBy(other => Math.Abs(other.Midpoint - trace.Midpoint)).Take(Peers).Select(other => other.Values())];
            if (peers.Length < Peers / 2) return default;
            double[] own = trace.Values(), mean = new double[own.Length];
            foreach (double[] peer in peers) Simd.AddScaled(mean, 1.0 / peers.Length, peer);
            double theirs = Math.Sqrt(Simd.Dot(mean, mean)), ours = Math.Sqrt(Simd.Dot(own, own));
            return (ours > 0 ? Simd.Dot(own, mean) / (ours * theirs) : 0, ours / theirs,
                theirs / Math.Sqrt(peers.Average(peer => Simd.Dot(peer, peer))));
        }
    }
}
