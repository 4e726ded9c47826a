using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>
/// Much of a short command goes into compiling its code, while all cores but one wait. So another core runs the same
/// steps on a tiny survey, a little ahead of the real one. Without that, a short command takes 16 to 21 % longer.
/// </summary>
internal static class WarmUp
{
    public static void Start(string? command)
    {
        if (command is not ("run" or "invert" or "simulate") || Environment.ProcessorCount == 1) return;
        _ = Task.Run(() =>
        {
            var survey = Survey.Simulate(Media.Uniform, Controls.Tents(7).Shifted(6, 1), 0.1, progress: Work.Quiet);
            if (command == "simulate") return;
            var result = Reconstruction.From(survey, progress: Work.Quiet);
            _ = new Report("", new Section("").WithFigure(result.Gram.Plot(), "")).ToBytes();
        });
    }
}
