namespace BcNotebooks.NotebookTests;

/// <summary>How to start one of Jupyter's front ends, and the JavaScript that does in it what a user does.</summary>
public sealed record FrontEnd(string Command, string Release, string Route, params string[] Options)
{
    private const string Panel = "jupyterapp.shell.currentWidget";

    public static FrontEnd Classic { get; } = new("notebook", "6.", "notebooks", "--port=18888")
    {
        IsReady = "window.Jupyter?.notebook?.kernel?.info_reply?.implementation",
        AddCell = "() => Jupyter.notebook.find_cell_index(Jupyter.notebook.insert_cell_at_bottom('code'))",
        SetSource = "([index, code]) => { Jupyter.notebook.get_cell(index).set_text(code); }",
        RunCell = "index => { Jupyter.notebook.execute_cells([index]); Jupyter.notebook.kernel_busy = true; }",
        RunAll = "() => { Jupyter.notebook.execute_all_cells(); Jupyter.notebook.kernel_busy = true; }",
        // A cell's number can arrive before its output does; the kernel is idle only after both.
        IsIdle = "Jupyter.notebook.get_cells().every(cell => cell.input_prompt_number !== '*') "
            + "&& !Jupyter.notebook.kernel_busy",
        StopButton = "[data-jupyter-action='jupyter-notebook:interrupt-kernel']",
        Output = "index => Jupyter.notebook.get_cell(index).output_area.element.text().trim()",
        Save = "async () => { await Jupyter.notebook.save_notebook(); window.onbeforeunload = null; }",
        Errors = ".output_error, .output_stderr, .js-error",
        Formulas = ".text_cell .MathJax",
        FormulaErrors = ".MathJax_Error, .merror, .noError",
    };

    public static FrontEnd Lab { get; } = new("lab", "4.", "lab/tree", "--port=18988", "--expose-app-in-browser",
        "--LabApp.extension_manager=readonly", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate")
    {
        IsReady = $"window.jupyterapp && {Panel}?.sessionContext?.session?.kernel?.status === 'idle'",
        AddCell = $"() => {{ const model = {Panel}.model.sharedModel; model.addCell({{ cell_type: 'code' }}); "
            + "return model.cells.length - 1; }",
        SetSource = $"([index, code]) => {{ {Panel}.model.sharedModel.getCell(index).setSource(code); }}",
        RunCell = $"index => {{ {Panel}.content.deselectAll(); {Panel}.content.activeCellIndex = index; "
            + $"{Begin("run-cell")} }}",
        RunAll = $"() => {{ {Begin("run-all-cells")} }}",
        IsIdle = $"!window.running && {Panel}.content.widgets.every(cell => cell.model.executionState !== 'running') "
            + $"&& {Panel}.sessionContext.session.kernel.status === 'idle'",
        StopButton = ".jp-NotebookPanel-toolbar [data-command='notebook:interrupt-kernel']",
        Output = $"index => {Panel}.content.widgets[index].outputArea.node.textContent.trim()",
        Save = $"async () => {{ await {Panel}.context.save(); }}",
        Errors = ".jp-OutputArea [data-mime-type='application/vnd.jupyter.stderr'], "
            + ".jp-OutputArea [data-mime-type='application/vnd.jupyter.error']",
        Formulas = ".jp-MarkdownOutput mjx-container",
        FormulaErrors = "mjx-merror",
    };

    public string IsReady { get; private init; }
    public string AddCell { get; private init; }
    public string SetSource { get; private init; }
    public string RunCell { get; private init; }
    public string RunAll { get; private init; }
    public string IsIdle { get; private init; }
    public string Output { get; private init; }
    public string Save { get; private init; }

    // These are CSS selectors.
    public string StopButton { get; private init; }
    public string Errors { get; private init; }
    public string Formulas { get; private init; }
    public string FormulaErrors { get; private init; }

    private static string Begin(string command) =>
        $"window.running = true; jupyterapp.commands.execute('notebook:{command}')"
        + ".finally(() => window.running = false);";
}
