// Draws the Vega-Lite specs that the server put into the page, in the theme's colours and at the width that there is.
const MOST_SVG_POINTS = 3000;
const DARK_COLOURS = ["#56b4e9", "#f58a3c", "#35c79a", "#e59ac4", "#f0c040", "#8f9cf5", "#a9b2bc", "#c49a86", "#b79ae0", "#cfd05a"];
const AXIS_WIDTH = 60;
const TALLEST = 320;
const plots = new Map();

/** A chart with equal scales keeps its proportions. */
function sizeOf({ usermeta: { aspect } }, room) {
  if (!aspect) return { width: room };
  const width = Math.min(room, TALLEST / aspect + AXIS_WIDTH);
  return { width, height: (width - AXIS_WIDTH) * aspect };
}

function themed(spec, plot) {
  const style = getComputedStyle(plot);
  const [text, quiet, line, strong] = ["--text", "--text-quiet", "--line", "--line-strong"].map((name) => style.getPropertyValue(name).trim());
  const { config } = spec;
  const colours = document.documentElement.dataset.theme === "dark" ? DARK_COLOURS : config.range.category;
  const columns = Math.max(1, Math.floor((plot.clientWidth - AXIS_WIDTH) / spec.usermeta.legendEntryWidth));
  return {
    ...spec,
    ...sizeOf(spec, plot.clientWidth),
    background: "transparent",
    config: {
      ...config,
      font: style.fontFamily,
      axis: { ...config.axis, labelColor: quiet, titleColor: quiet, gridColor: line, domainColor: strong, tickColor: strong },
      legend: { ...config.legend, labelColor: text, titleColor: quiet, columns, labelLimit: plot.clientWidth - 2 * AXIS_WIDTH },
      range: { category: colours },
      mark: { color: colours[0] },
      text: { ...config.text, color: text },
      rule: { color: strong },
    },
  };
}

async function render(plot) {
  await import("/charts.js");
  const state = plots.get(plot);
  const look = `${plot.clientWidth} ${document.documentElement.dataset.theme}`;
  // A plot in a closed tab has no width. It is drawn when it gets one.
  if (!state || !plot.clientWidth || (state.look === look && state.drawn === state.spec)) return;
  Object.assign(state, { look, drawn: state.spec });
  const points = state.spec.usermeta.marks ?? Object.values(state.spec.datasets).reduce((sum, rows) => sum + rows.length, 0);
  state.embedded?.finalize();
  // `ast` and the absent default styles keep Vega within the Content-Security-Policy.
  state.embedded = await window.vegaEmbed(plot, themed(state.spec, plot), {
    mode: "vega-lite",
    ast: true,
    actions: false,
    defaultStyle: false,
    tooltip: { disableDefaultStyle: true },
    renderer: points > MOST_SVG_POINTS ? "canvas" : "svg",
  });
}

/** One drawing of a plot at a time. */
function update(plot) {
  const state = plots.get(plot);
  if (!state) return undefined;
  const next = () => render(plot);
  return (state.queue = state.queue.then(next, next));
}

const widths = new ResizeObserver((entries) => entries.forEach(({ target }) => update(target)));

export function draw(plot, spec) {
  for (const [other, { embedded }] of plots) {
    if (other.isConnected || other === plot) continue;
    embedded?.finalize();
    widths.unobserve(other);
    plots.delete(other);
  }
  plots.set(plot, Object.assign(plots.get(plot) ?? { queue: Promise.resolve() }, { spec }));
  widths.observe(plot);
  return update(plot);
}

for (const figure of document.querySelectorAll("figure.chart:has(script)")) {
  draw(figure.querySelector(".plot"), JSON.parse(figure.querySelector("script").textContent));
}

new MutationObserver(() => plots.forEach((_, plot) => update(plot))).observe(document.documentElement, { attributeFilter: ["data-theme"] });
