using System.Runtime.ExceptionServices;

namespace BcNotebooks;

/// <summary>Loops on all cores.</summary>
internal static class Work
{
    /// <summary>For inner calls whose progress an outer one reports.</summary>
    public static readonly IProgress<WorkStatus> Quiet = new Silence();

    /// <summary>Runs the body for 0 to count − 1, handing out one index at a time. A failure surfaces as itself.</summary>
    public static void For(int count, Action<int> body, CancellationToken cancellation = default) =>
        For(count, () => 0, (index, _) => body(index), cancellation);

    /// <summary>The same for a body that has a value.</summary>
    public static T[] Map<T>(int count, Func<int, T> value, CancellationToken cancellation = default)
    {
        var values = new T[count];
        For(count, index => values[index] = value(index), cancellation);
        return values;
    }

    /// <summary>The same, with scratch space that each thread makes once.</summary>
    public static void For<TScratch>(
        int count, Func<TScratch> scratch, Action<int, TScratch> body, CancellationToken cancellation)
    {
        int next = -1;
        try
        {
            Parallel.For(0, Math.Min(count, Environment.ProcessorCount), (_, loop) =>
            {
                if (Volatile.Read(ref next) >= count - 1) return;
                var own = scratch();
                for (int index; !loop.IsExceptional && (index = Interlocked.Increment(ref next)) < count;)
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

    private sealed class Silence : IProgress<WorkStatus>
    {
        public void Report(WorkStatus value) { }
    }
}
