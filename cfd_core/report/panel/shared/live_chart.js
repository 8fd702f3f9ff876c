// A plotly chart that Python has styled, and whose arrays the script swaps.

import { changeDetector, oncePerFrame, saveFile, themeOf } from "./dom.js";
import { drawMovingMarks } from "./moving_marks.js";

const SAME_SPOT = 0.06;

const plotlyLoaded = new Promise((resolve) => {
  if (window.cfdPlotly) resolve();
  else addEventListener("cfd-plotly", resolve, { once: true });
});

function merged(base, patch) {
  const isPlain = (value) => value?.constructor === Object;
  const result = { ...base };
  for (const [key, value] of Object.entries(patch)) {
    result[key] = isPlain(value) && isPlain(base[key]) ? merged(base[key], value) : value;
  }
  return result;
}

/** The range of some values, with a margin, and never empty. */
export function paddedRange(values, margin = 0.06) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const pad = (high - low) * margin || Math.abs(high) * 0.01 || 1;
  return [low - pad, high + pad];
}

/** A label for each point. Points whose labels would collide share the first one's. */
export function sharedLabels(names, { x, y }, [xRange, yRange]) {
  const near = (values, [low, high], a, b) => Math.abs(values[a] - values[b]) < SAME_SPOT * (high - low);
  const holders = [];
  const spots = Map.groupBy(names, (_, a) => {
    const holder = holders.find((b) => near(x, xRange, a, b) && near(y, yRange, a, b));
    if (holder === undefined) holders.push(a);
    return holder ?? a;
  });
  return names.map((_, index) => spots.get(index)?.join(", ") ?? "");
}

const isMoving = (trace) => trace.meta === "moving";

/**
 * Fills `host`, whose CSS sets its height. `figure` is a plotly figure whose traces have a `uid`.
 * `draw(traces, layout)` lays `traces[uid]` and `layout` over it; a trace left out is hidden.
 * `onClick` gets the point's `customdata`.
 *
 * Plotly redraws only when the layout or a still trace changes. It holds the moving traces unseen,
 * for tooltips.
 */
export function createLiveChart(host, figure, { onClick } = {}) {
  const config = { displayModeBar: false, doubleClick: false, showTips: false };
  const stillChanged = changeDetector();
  let last = null;
  let traces = [];
  let resets = 0;
  let tooltipsLag = false;

  const unseenIfMoving = (trace) => (isMoving(trace) ? { ...trace, opacity: 0 } : trace);
  const drawMarks = () => drawMovingMarks(host, traces.filter(isMoving));

  function plot(layout) {
    const isNew = !host.on;
    tooltipsLag = false;
    window.cfdPlotly.react(host, traces.map(unseenIfMoving), layout, config);
    if (!isNew) return;
    host.on("plotly_afterplot", drawMarks);
    host.on("plotly_relayouting", drawMarks);
    host.on("plotly_click", ({ points }) => onClick?.(points[0].customdata));
    // Plotly's own reset would go back to the ranges of the first instance drawn.
    host.on("plotly_doubleclick", () => {
      resets++;
      render();
    });
  }

  function render() {
    if (!last || !window.cfdPlotly || !host.clientWidth) return;
    const { text, font, background } = themeOf(host);
    const themed = merged(figure.layout, {
      width: host.clientWidth,
      height: host.clientHeight,
      paper_bgcolor: background,
      font: { color: text, family: font, size: 12 },
      hoverlabel: { bgcolor: background, font: { color: text, family: font } },
    });
    const layout = { ...merged(themed, last.layout), uirevision: `${last.layout.uirevision} ${resets}` };
    traces = figure.data
      .filter(({ uid }) => last.traces[uid])
      .map((one) => merged(one, last.traces[one.uid]));
    if (stillChanged(JSON.stringify([layout, traces.filter((trace) => !isMoving(trace))]))) {
      plot(structuredClone(layout));
    } else {
      host.data = traces.map(unseenIfMoving);
      tooltipsLag = traces.some((trace) => isMoving(trace) && trace.hoverinfo !== "skip");
    }
    drawMarks();
  }

  host.addEventListener("pointermove", () => tooltipsLag && plot(host.layout));
  plotlyLoaded.then(render);
  const resizing = new ResizeObserver(oncePerFrame(render));
  resizing.observe(host);
  return {
    draw(traces, layout = {}) {
      last = { traces, layout };
      render();
    },
    async savePicture(name) {
      const options = { format: "png", scale: 2, width: 800, height: 500 };
      saveFile(name, await window.cfdPlotly.toImage({ data: traces, layout: host.layout }, options));
    },
    destroy() {
      last = null;
      tooltipsLag = false;
      resizing.disconnect();
      window.cfdPlotly?.purge(host);
    },
  };
}
