namespace BcNotebooks.NotebookTests;

public class ReportTests
{
    [Fact]
    public async Task The_report_draws_every_step_with_no_network()
    {
        using var folder = new TempFolder();
        var bcm = Path.Combine(AppContext.BaseDirectory, "bcm.dll");

        var (exitCode, output) =
            await Programs.RunAsync(new(Programs.Dotnet, [bcm, "run", "test1", "--out", folder["result"]]));

        Assert.True(exitCode == 0, output);
        var report = await File.ReadAllTextAsync(folder["result/report.html"]);
        Assert.InRange(await Browser.AssertDrawsAsync(report), 6, 30);
    }
}
