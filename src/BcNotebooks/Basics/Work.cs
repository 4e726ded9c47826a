using System.Runtime.ExceptionServices;

namespace BcNotebooks;

/// <summary>Loops on all cores.</summary>
internal static class Work
{
    /// <summary>Discards every report. It is for inner calls whose progress an outer one reports.</summary>
    public static readonly IProgress<WorkStatus> Quiet = new Progress<WorkStatus>();

    /// <summary>
    /// Runs the body for the indices 0 to count − 1. They are handed out in order and one at a time, so that uneven
    /// work is shared well. An exception of the body is thrown as itself, not in an AggregateException.
    /// </summary>
    public static void For(int count, Action<int> body, CancellationToken cancellation = default) =>
        For(count, () => 0, (index, _) => body(index), cancellation);

    /// <summary>Computes a value for each index from 0 to count − 1.</summary>
    public static T[] Map<T>(int count, Func<int, T> value, CancellationToken cancellation = default)
    {
        var values = new T[count];
        For(count, index => values[index] = value(index), cancellation);
        return values;
    }

    /// <summary>Runs the body for each index, with scratch space that each thread makes once.</summary>
    public static void For<TScratch>(
        int count, Func<TScratch> scratch, Action<int, TScratch> body, CancellationToken cancellation)
    {
        int lastTaken = -1;
        try
        {
            Parallel.For(0, Math.Min(count, Environment.ProcessorCount), (_, loop) =>
            {
                // A thread that starts after the last index was taken need not make its scratch space.
                if (Volatile.Read(ref lastTaken) >= count - 1) return;
                var own = scratch();
                for (int index; !loop.IsExceptional && (index = Interlocked.Increment(ref lastTaken)) < count;)
                {
                    cancellation.ThrowIfCancelled();
                    body(index, own);
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
