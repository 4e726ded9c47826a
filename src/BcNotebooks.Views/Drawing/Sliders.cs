using static System.Net.WebUtility;

namespace BcNotebooks.Views;

/// <summary>A slider: its name, the text of each stop, and the stop at which it starts.</summary>
internal sealed record Slider(string Name, string[] Stops, int Start);

/// <summary>
/// Sliders that choose among the <see cref="Raster.Variants"/> of a figure, and a caption for each choice. They are
/// elements of the page, since plotly.js's own sliders cannot be combined and do not answer to the keyboard.
/// </summary>
internal sealed record Sliders(Slider[] All, string[] Captions)
{
    /// <summary>The index of the variant shown first. The last slider counts fastest.</summary>
    internal int Start => All.Aggregate(0, (index, slider) => index * slider.Stops.Length + slider.Start);

    /// <summary>The bytes for a value. One holds little more than the colour bar's range; two hold far more.</summary>
    internal int Bytes { get; init; } = 2;

    /// <summary>The sliders, the fragment of the figure with this id, and the script that joins them.</summary>
    internal string Around(string figure, string id, Panel[] panels) => $$"""
        <div class="bc-sliders" id="{{id}}-sliders" style="font:14px Helvetica,Arial,sans-serif;padding:.5em 1em">
        {{string.Concat(All.Select(Input))}}<p role="status" style="margin:.4em 0 0;
        min-height:{{(All.Length > 1 ? "2.6em" : "1.3em")}};line-height:1.3"></p></div>
        {{figure}}<script>(function () {
        var data = {{DataFor(panels)}};
        function picture(map, variant) {
          var bytes = atob(map.variants[variant]), rows = [];
          for (var at = 0; at < bytes.length; at += {{Bytes}}) {
            if (at % ({{Bytes}} * map.columns) === 0) rows.push([]);
            var code = bytes.charCodeAt(at) + ({{Bytes}} > 1 ? 256 * bytes.charCodeAt(at + 1) : 0);
            rows[rows.length - 1].push(code ? (map.offset + code) * map.step : null);
          }
          return rows;
        }
        function connect() {
          var box = document.getElementById("{{id}}-sliders"), waiting = false;
          if (!box) return;
          var plot = document.getElementById("{{id}}").firstChild, inputs = box.querySelectorAll("input");
          function describe() {
            var variant = 0;
            inputs.forEach(function (input, k) {
              variant = variant * data.stops[k].length + +input.value;
              input.setAttribute("aria-valuetext", input.nextSibling.textContent = data.stops[k][input.value]);
            });
            box.lastChild.textContent = data.captions[variant];
            return variant;
          }
          function redraw() {
            var variant = describe();
            waiting = false;
            Plotly.restyle(plot, { z: data.maps.map(function (map) { return picture(map, variant); }) }, data.traces);
          }
          inputs.forEach(function (input) {
            input.disabled = false;
            input.oninput = function () { if (!waiting) requestAnimationFrame(redraw); waiting = true; };
            // Jupyter would take the arrow keys for itself.
            input.onkeydown = function (event) { event.stopPropagation(); };
          });
          describe();
        }
        if (window.Plotly) connect(); else window.bcPending.push(connect);
        })();</script>

        """;

    private static string Input(Slider slider) => FormattableString.Invariant($"""
        <label style="display:inline-flex;align-items:center;gap:.6em;font-weight:normal">{HtmlEncode(slider.Name)}
        <input type="range" max="{slider.Stops.Length - 1}" value="{slider.Start}" autocomplete="off" disabled
        style="width:min(14em,35vw)"><span style="min-width:7em"></span></label>
        """);

    /// <summary>The JSON for the script: the pictures, the indices of the traces that show them, and texts.</summary>
    private string DataFor(Panel[] panels)
    {
        List<object> maps = [], traces = [];
        var trace = 0;
        foreach (var panel in panels)
        {
            if (panel.Raster is { Variants.Length: > 0 } raster)
            {
                maps.Add(Packed(raster));
                traces.Add(trace);
            }
            trace += Traces.Count(panel);
        }
        var stops = Array.ConvertAll(All, slider => slider.Stops);
        return Json.Write(new() { ["maps"] = maps, ["traces"] = traces, ["stops"] = stops, ["captions"] = Captions });
    }

    /// <summary>The variants as whole codes in Base64. A value is (offset + code) × step; code 0 is a gap.</summary>
    private Attributes Packed(Raster raster)
    {
        // One byte spends nearly all its codes on the colour bar. Two can afford a power of ten as the step.
        const int StepsInOneByte = 250, FewestSteps = 200;
        var (min, max) = raster.ColorRange();
        double step = Bytes == 1
            ? (max - min) / StepsInOneByte
            : Math.Pow(10, Math.Floor(Math.Log10((max - min) / FewestSteps)));
        int largestCode = (1 << 8 * Bytes) - 1;
        double offset = Math.Round((min + max) / 2 / step) - largestCode / 2;
        var variants = Array.ConvertAll(raster.Variants, Encode);
        return new() { ["variants"] = variants, ["columns"] = raster.X.Length, ["step"] = step, ["offset"] = offset };

        string Encode(double[][] rows)
        {
            var bytes = new byte[Bytes * rows.Length * raster.X.Length];
            int at = 0;
            foreach (double value in rows.SelectMany(row => row))
            {
                double nearest = Math.Round(value / step) - offset;
                int code = double.IsFinite(value) ? (int)Math.Clamp(nearest, 1, largestCode) : 0;
                for (var k = 0; k < Bytes; k++) bytes[at++] = (byte)(code >> 8 * k);
            }
            return Convert.ToBase64String(bytes);
        }
    }
}
