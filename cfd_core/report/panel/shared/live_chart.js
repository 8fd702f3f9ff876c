// A plotly chart that Python has styled, and whose arrays the script swaps.

import { oncePerFrame, saveFile, themeOf } from "./dom.js";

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

/**
 * Fills `host`, whose CSS sets its height. `figure` is a plotly figure whose traces have a `uid`.
 * `draw(traces, layout)` lays `traces[uid]` and `layout` over it; a trace left out is hidden.
 * `onClick` gets the point's `customdata`.
 */
export function createLiveChart(host, figure, { onClick } = {}) {
  const config = { displayModeBar: false, doubleClick: false, showTips: false };
  let last = null;
  let resets = 0;

  function render() {
    if (!last || !window.cfdPlotly || !host.clientWidth) return;
    const { text, font, background } = themeOf(host);
    const themed = merged(structuredClone(figure.layout), {
      width: host.clientWidth,
      height: host.clientHeight,
      paper_bgcolor: background,
      font: { color: text, family: font, size: 12 },
      hoverlabel: { bgcolor: background, font: { color: text, family: font } },
    });
    const shown = figure.data.filter((trace) => last.traces[trace.uid]);
    const layout = {
      ...merged(themed, structuredClone(last.layout)),
      uirevision: `${last.layout.uirevision} ${resets}`,
    };
    const isNew = !host.on;
    window.cfdPlotly.react(
      host,
      shown.map((trace) => merged(trace, last.traces[trace.uid])),
      layout,
      config,
    );
    if (!isNew) return;
    host.on("plotly_click", ({ points }) => onClick?.(points[0].customdata));
    // Plotly's own reset would go back to the ranges of the first instance drawn.
    host.on("plotly_doubleclick", () => {
      resets++;
      render();
    });
  }

  plotlyLoaded.then(render);
  const resizing = new ResizeObserver(oncePerFrame(render));
  resizing.observe(host);
  return {
    draw(traces, layout = {}) {
      last = { traces, layout };
      render();
    },
    async savePicture(name) {
      saveFile(
        name,
        await window.cfdPlotly.toImage(host, { format: "png", scale: 2, width: 800, height: 500 }),
      );
    },
    destroy() {
      last = null;
      resizing.disconnect();
      window.cfdPlotly?.purge(host);
    },
  };
}
