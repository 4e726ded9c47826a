using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.RegularExpressions;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace BcNotebooks.Tests;

/// <summary>Skips the running test, from any depth and under any attribute.</summary>
internal static class Skip
{
    public static void If([DoesNotReturnIf(true)] bool condition, string reason) => IfNot(!condition, reason);

    public static void IfNot([DoesNotReturnIf(false)] bool condition, string reason)
    {
        if (!condition) throw new SkipException(reason);
    }

    /// <summary>Why a test skipped, or null if anything but skips ended it.</summary>
    public static string? Reason(IFailureInformation failure)
    {
        // Most wrappers keep their inner exceptions. Assert.All keeps only their messages, each after "Error:".
        Match[] causes =
        [
            .. from message in failure.Messages.Where((_, index) => !failure.ExceptionParentIndices.Contains(index))
               from cause in Regex.Split(message, @"(?m)^ *Error: +")
               where !Regex.IsMatch(cause, @"^Assert\.(All|Collection)\(\) Failure: (\d+ out of|Item comparison)")
               select Regex.Match(cause, $@"(?<=\[skip\] ).*|Actual: +typeof\({typeof(SkipException)}\)"),
        ];
        return causes.Length > 0 && causes.All(cause => cause.Success) ? causes[0].Value.Trim() : null;
    }
}

/// <summary>Its message is marked, so that it is still known when only the message is passed on.</summary>
internal sealed class SkipException(string reason) : Exception($"[skip] {reason.ReplaceLineEndings(" ")}");

/// <summary>xUnit, except that a test which nothing but skips have ended is reported as skipped.</summary>
internal sealed class SkippingFramework(IMessageSink diagnostics) : XunitTestFramework(diagnostics)
{
    protected override ITestFrameworkExecutor CreateExecutor(AssemblyName assemblyName) =>
        new Executor(assemblyName, SourceInformationProvider, DiagnosticMessageSink);

    private sealed class Executor(AssemblyName name, ISourceInformationProvider sources, IMessageSink diagnostics)
        : XunitTestFrameworkExecutor(name, sources, diagnostics)
    {
        protected override void RunTestCases(
            IEnumerable<IXunitTestCase> testCases, IMessageSink executionMessageSink, ITestFrameworkExecutionOptions executionOptions) =>
            base.RunTestCases(testCases, new Sink(executionMessageSink), executionOptions);
    }

    private sealed class Sink(IMessageSink runner) : Xunit.LongLivedMarshalByRefObject, IMessageSink
    {
        public bool OnMessage(IMessageSinkMessage message) => runner.OnMessage(
            message is ITestFailed failed && Skip.Reason(failed) is { } reason ? new TestSkipped(failed.Test, reason) : message);
    }
}
