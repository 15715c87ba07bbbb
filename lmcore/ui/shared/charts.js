// Streamlit calls this for each new figure, and when the theme changes. `data` is two lines of JSON.
const LEAST_WIDTH = 150;
const charts = new WeakMap();
let turn = Promise.resolve();

export default async function ({ data, parentElement, setTriggerValue }) {
  const [about, figure] = new TextDecoder().decode(data).split("\n");
  const { alt, config, isClickable, library } = JSON.parse(about);
  const chart = charts.get(parentElement) ?? mount(parentElement);
  Object.assign(chart, { figure, config, clicked: isClickable && ((point) => setTriggerValue("point", point)) });
  chart.box.ariaLabel = alt;
  if (!window.Plotly) await import(new URL(`../../${library}`, document.querySelector("script[type=module]").src));
  await redraw(chart);
  return chart.unmount;
}

function mount(parent) {
  const box = Object.assign(document.createElement("div"), { role: "figure", ariaBusy: true });
  box.style.cssText = "height: 100%; contain: strict; content-visibility: auto";
  const chart = { box, plot: box.appendChild(document.createElement("div")) };
  const observer = new ResizeObserver(() => window.Plotly && redraw(chart));
  chart.unmount = () => {
    if (box.isConnected) return; // Streamlit also calls this for a figure that a newer one overtook.
    observer.disconnect();
    window.Plotly.purge(chart.plot);
  };
  observer.observe(parent.appendChild(box));
  charts.set(parent, chart);
  return chart;
}

// Charts take turns, so that the page answers between them, and each then draws only the latest of its figures.
function redraw(chart) {
  const drawn = turn.then(() => draw(chart));
  turn = drawn.catch(() => {}).then((hasDrawn) => hasDrawn && new Promise((next) => setTimeout(next)));
  return drawn;
}

async function draw(chart) {
  const { box, plot, figure, config } = chart;
  const look = theme(getComputedStyle(box));
  const state = JSON.stringify([box.clientWidth, look]) + figure;
  // One in a closed fold has no width, and is drawn when it gets one.
  const isDue = box.clientWidth > 0 && state !== chart.state;
  if (isDue) {
    const { data, layout } = JSON.parse(figure);
    layout.template = { layout: { ...look, ...layout.template?.layout } };
    layout.width = Math.max(box.clientWidth, LEAST_WIDTH);
    await window.Plotly.react(plot, data, layout, config);
    if (!chart.state) plot.on("plotly_click", ({ points }) => chart.clicked && chart.clicked(points[0].customdata));
    chart.state = state;
  }
  box.ariaBusy = false;
  return isDue;
}

function theme(style) {
  const [text, page, family, base] = ["text-color", "background-color", "font", "base-font-size"].map((name) =>
    style.getPropertyValue(`--st-${name}`),
  );
  const faded = (opacity) => `rgba(${style.color.match(/[\d.]+/g).slice(0, 3)}, ${opacity})`;
  const rem = parseFloat(base);
  const font = { color: faded(0.7), family, size: 0.75 * rem };
  const lines = { gridcolor: faded(0.1), zerolinecolor: faded(0.1), tickcolor: faded(0.1) };
  const axis = { ...lines, automargin: true, title: { font: { size: 0.875 * rem } } };
  return {
    font,
    paper_bgcolor: page,
    plot_bgcolor: page,
    xaxis: { ...axis, showgrid: false, zeroline: false },
    yaxis: axis,
    legend: { valign: "top", font: { color: text, size: font.size }, title: { side: "top", font } },
    margin: { pad: rem / 2, l: 0, r: 0 },
    hoverlabel: { bgcolor: page, bordercolor: faded(0.2), font },
  };
}
