// Draws the picture of each card when it comes near the window: one panel of a figure, with no axes or labels.
const cards = new IntersectionObserver(entries => {
  for (const { target } of entries.filter(entry => entry.isIntersecting)) {
    cards.unobserve(target);
    const { data, x, y, colors } = JSON.parse(target.firstChild.textContent);
    const bare = axis => ({ visible: false, type: axis?.type, range: axis?.range, autorange: axis?.autorange });
    for (const name in colors) colors[name] = { ...colors[name], showscale: false };
    const gap = data.some(trace => trace.z) ? 0 : 12;
    // Other maps are stretched to fill the card, but a disk must stay round.
    const span = axis => Math.abs(axis?.range?.[1] - axis?.range?.[0]);
    const round = y?.scaleanchor && Math.abs(span(x) / span(y) - 1) < 0.01 ? { scaleanchor: "x" } : {};
    Plotly.newPlot(
      target,
      data.map(trace => ({ ...trace, xaxis: "x", yaxis: "y", showscale: false })),
      { ...colors, xaxis: bare(x), yaxis: { ...bare(y), ...round },
        showlegend: false, margin: { l: gap, r: gap, t: gap, b: gap } },
      { staticPlot: true, responsive: true });
  }
}, { rootMargin: "300px" });
document.querySelectorAll(".picture > script").forEach(script => cards.observe(script.parentNode));
