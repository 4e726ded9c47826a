using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace BcNotebooks.Views;

/// <summary>Turns a figure into PNG or SVG by running plotly.js in an installed Chromium, Chrome or Edge.</summary>
internal static class Browser
{
    private const string Variable = "BC_BROWSER";
    private const string Advice =
        $"Install Chromium, Chrome or Edge, or set {Variable} to its program; or save as .html.";

    /// <summary>A generous bound on the time for one picture.</summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    /// <summary>The browser's program, or null if none is installed.</summary>
    internal static string? Find() => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen
        ? chosen
        : Candidates().FirstOrDefault(File.Exists);

    /// <summary>The bytes of a picture file in the format "png" or "svg".</summary>
    internal static byte[] Render(string json, string format)
    {
        string program = Find()
            ?? throw new InputException($"Saving a figure as .{format} needs a browser, and none was found. {Advice}");

        // The page replaces its body by the picture, as a data URL, and the browser then prints the page.
        const string Marker = "<body>image:";
        string script = $$"""
            <script>window.bcPending = [function () {
              var figure = {{json}}, layout = figure.layout || {};
              var options = { format: "{{format}}", width: layout.width || 720, height: layout.height || 480 };
              options.scale = options.format === "png" ? 3 : 1;
              Plotly.toImage({ data: figure.data, layout: layout, config: { typesetMath: false } }, options)
                .then(function (url) { document.body.textContent = "image:" + url; });
            }];</script>
            """;
        var folder = Directory.CreateTempSubdirectory("bc-figure-");
        try
        {
            string page = Path.Combine(folder.FullName, "figure.html");
            File.WriteAllBytes(page, Page.Document("", "", script));
            string dom = DumpDom(program, page, Path.Combine(folder.FullName, "profile"));
            Interruption.ThrowIfRequested();
            int start = dom.IndexOf(Marker, StringComparison.Ordinal);
            Check.That(start >= 0, $"The browser '{program}' did not draw the figure. {Advice}");
            string data = dom[(dom.IndexOf(',', start) + 1)..dom.IndexOf('<', start + Marker.Length)].Trim();
            return format == "png"
                ? Convert.FromBase64String(data)
                : Encoding.UTF8.GetBytes(Uri.UnescapeDataString(data));
        }
        finally
        {
            // The browser's child processes may still hold the profile, which is no reason to lose the picture.
            try { folder.Delete(recursive: true); }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException) { }
        }
    }

    /// <summary>Opens a page with no window and no network, and returns its HTML after its scripts have run.</summary>
    private static string DumpDom(string program, string page, string profile)
    {
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--no-first-run", "--disable-extensions", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
            "--disable-dev-shm-usage", $"--user-data-dir={profile}", "--virtual-time-budget=60000", "--dump-dom",
            new Uri(page).AbsoluteUri,
        ];
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // Chromium refuses to start its sandbox as root.
        if (OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess) start.ArgumentList.Insert(0, "--no-sandbox");
        try
        {
            using var process = Process.Start(start)!;
            process.BeginErrorReadLine();
            var output = process.StandardOutput.ReadToEndAsync();
            using var interrupt = Interruption.Token.Register(() => process.Kill(entireProcessTree: true));
            if (process.WaitForExit(TimeLimit) && output.Wait(TimeLimit)) return output.Result;
            process.Kill(entireProcessTree: true);
            throw new InputException(
                $"The browser '{program}' did not answer in {TimeLimit.TotalMinutes} minutes. {Advice}");
        }
        catch (Win32Exception)
        {
            throw new InputException($"The browser '{program}' could not be started. {Advice}");
        }
    }

    private static IEnumerable<string> Candidates()
    {
        var path = Environment.GetEnvironmentVariable("PATH") ?? "";
        string[] names =
        [
            "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
            "microsoft-edge", "msedge",
        ];
        foreach (var name in names)
            foreach (var folder in path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
                yield return Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name);

        if (OperatingSystem.IsMacOS())
            foreach (var name in new[] { "Google Chrome", "Chromium", "Microsoft Edge" })
                yield return $"/Applications/{name}.app/Contents/MacOS/{name}";

        if (OperatingSystem.IsWindows())
            foreach (var variable in new[] { "ProgramFiles", "ProgramFiles(x86)", "LocalAppData" })
                if (Environment.GetEnvironmentVariable(variable) is { } folder)
                {
                    yield return Path.Combine(folder, @"Google\Chrome\Application\chrome.exe");
                    yield return Path.Combine(folder, @"Microsoft\Edge\Application\msedge.exe");
                }
    }
}
