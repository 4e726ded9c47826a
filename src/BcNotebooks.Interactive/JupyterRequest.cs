using System.Globalization;
using System.Reflection;

namespace BcNotebooks.Interactive;

/// <summary>
/// Jupyter's request to run a cell. The kernel does not offer it to extensions, so it is reached by reflection.
/// </summary>
internal sealed class JupyterRequest
{
    private const string Library = "Microsoft.DotNet.Interactive.Jupyter";

    private static readonly Type? ContextType = KernelType("JupyterRequestContext");
    private static readonly Type? ReplyType = KernelType("Protocol.ExecuteReply");

    private static readonly PropertyInfo? CurrentContext =
        ContextType?.GetProperty("Current", BindingFlags.Static | BindingFlags.NonPublic);

    private static readonly FieldInfo? Sender =
        ContextType?.GetField("<JupyterMessageSender>k__BackingField", BindingFlags.Instance | BindingFlags.NonPublic);

    private readonly object context;

    private JupyterRequest(object context) => this.context = context;

    /// <summary>The request being served. It is null outside Jupyter, and if the kernel's internals differ.</summary>
    public static JupyterRequest? Current =>
        Sender is not null && CurrentContext?.GetValue(null) is { } context ? new(context) : null;

    /// <summary>Names the browser tab or the program that sent it.</summary>
    public string Client => Read("Header", "Session") as string ?? "";

    /// <summary>When the request was sent, by the client's clock.</summary>
    public DateTimeOffset? Sent
    {
        get
        {
            var text = Read("Header", "Date") as string;
            return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var date) ? date : null;
        }
    }

    /// <summary>Whether the cells behind it are to be dropped if it fails.</summary>
    public bool StopsOnError => Read("Content", "StopOnError") is true;

    /// <summary>Answers that the cell is not run. The kernel's own answer would follow, so that one is muted.</summary>
    public void ReplyAborted()
    {
        var send = Sender!.FieldType.GetMethod("Send", [ReplyType!])!;
        send.Invoke(Sender.GetValue(context), [Activator.CreateInstance(ReplyType!, "aborted", 0)]);
        Sender.SetValue(context, DispatchProxy.Create(Sender.FieldType, typeof(MutedSender)));
    }

    private static Type? KernelType(string name) => Type.GetType($"{Library}.{name}, {Library}");

    private object? Read(string part, string name) =>
        context.Property("JupyterRequestMessageEnvelope").Property(part).Property(name);

#pragma warning disable CA1852 // DispatchProxy derives a class from it.
    private class MutedSender : DispatchProxy
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => null;
    }
#pragma warning restore CA1852
}
