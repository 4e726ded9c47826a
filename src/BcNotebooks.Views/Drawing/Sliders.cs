using System.Buffers.Binary;
using System.Net;
using System.Text;
using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>A slider: its name, the text of each stop, and the stop at which it starts.</summary>
internal sealed record Slider(string Name, string[] Stops, int Start);

/// <summary>
/// Two sliders that choose among the <see cref="Raster.Variants"/> of a figure, and a caption for each choice. They are
/// elements of the page, since plotly.js's own sliders cannot be combined and do not answer to the keyboard.
/// </summary>
internal sealed record Sliders(Slider First, Slider Second, string[] Captions)
{
    /// <summary>The index of the variant shown first. The second slider counts fastest.</summary>
    internal int Start => First.Start * Second.Stops.Length + Second.Start;

    /// <summary>The sliders, the fragment of the figure with this id, and the script that joins them.</summary>
    internal string Around(string figure, string id, Panel[] panels) => $$"""
        <div class="bc-sliders" id="{{id}}-sliders" style="font:14px Helvetica,Arial,sans-serif;padding:.5em 1em">
        {{Input(First)}}{{Input(Second)}}<p role="status" style="margin:.4em 0 0;min-height:2.6em;line-height:1.3"></p></div>
        {{figure}}<script>(function () {
        var data = {{Json(panels)}};
        function picture(map, variant) {
          var bytes = atob(map.variants[variant]), rows = [];
          for (var at = 0; at < bytes.length; at += 2) {
            if (at % (2 * map.columns) === 0) rows.push([]);
            var code = bytes.charCodeAt(at) + 256 * bytes.charCodeAt(at + 1);
            rows[rows.length - 1].push(code ? (map.offset + code) * map.step : null);
          }
          return rows;
        }
        function connect() {
          var box = document.getElementById("{{id}}-sliders"), waiting = false;
          if (!box) return;
          var plot = document.getElementById("{{id}}").firstChild, inputs = box.querySelectorAll("input");
          function describe() {
            var variant = inputs[0].value * data.stops[1].length + +inputs[1].value;
            inputs.forEach(function (input, k) {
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
        <label style="display:inline-flex;align-items:center;gap:.6em;font-weight:normal">{WebUtility.HtmlEncode(slider.Name)}
        <input type="range" max="{slider.Stops.Length - 1}" value="{slider.Start}" autocomplete="off" disabled
        style="width:min(14em,35vw)"><span style="min-width:7em"></span></label>
        """);

    private string Json(Panel[] panels)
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
        string[][] stops = [First.Stops, Second.Stops];
        return new StringBuilder()
            .AppendJson(new Attributes { ["maps"] = maps, ["traces"] = traces, ["stops"] = stops, ["captions"] = Captions })
            .ToString();
    }

    /// <summary>Two bytes for each value, in steps of at most a 200th of the colour bar. Zero stands for a gap.</summary>
    private static Attributes Packed(Raster raster)
    {
        var (min, max) = raster.ColorRange();
        var step = Math.Pow(10, Math.Floor(Math.Log10((max - min) / 200)));
        var offset = Math.Round((min + max) / 2 / step) - short.MaxValue;
        var variants = Array.ConvertAll(raster.Variants, rows =>
        {
            var (bytes, at) = (new byte[2 * rows.Length * raster.X.Length], 0);
            foreach (var value in rows.SelectMany(row => row))
                BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(2 * at++),
                    (ushort)(double.IsFinite(value) ? Math.Clamp(Math.Round(value / step) - offset, 1, ushort.MaxValue) : 0));
            return Convert.ToBase64String(bytes);
        });
        return new() { ["variants"] = variants, ["columns"] = raster.X.Length, ["step"] = step, ["offset"] = offset };
    }
}
