// An X-bar chart beside an R chart, on the figure from figures.control_pair().

import { plotlyText } from "./format.js";
import { createLiveChart } from "./live_chart.js";

function controlTraces(prefix, x, { values, center, lcl, ucl }) {
  const at = (limit, index) => (Array.isArray(limit) ? limit[index] : limit);
  const along = (limit) => x.map((_, index) => at(limit, index));
  const where = (test) => ({
    x,
    y: x.map((_, index) => (test(values[index], index) ? values[index] : null)),
  });
  return {
    [`${prefix}-limits`]: { x: [...x, null, ...x], y: [...along(lcl), null, ...along(ucl)] },
    [`${prefix}-center`]: { x, y: along(center) },
    [prefix]: { x, y: values },
    [`${prefix}-better`]: where((value, index) => value !== null && value < at(lcl, index)),
    [`${prefix}-worse`]: where((value, index) => value !== null && value > at(ucl, index)),
  };
}

/**
 * `draw({ x, xTitle, means, ranges })`, where each of the two is
 * { values, center, lcl, ucl, range, title }, and a limit is a number or one for each subgroup.
 * Points below the limits are marked better, and those above worse.
 */
export function createControlPair(host, figure) {
  const chart = createLiveChart(host, figure);
  const yAxis = ({ range, title }) => ({ range, title: { text: plotlyText(title) } });
  return {
    draw({ x, xTitle, means, ranges }) {
      const xAxis = { title: { text: xTitle } };
      chart.draw(
        { ...controlTraces("means", x, means), ...controlTraces("ranges", x, ranges) },
        { xaxis: xAxis, xaxis2: xAxis, yaxis: yAxis(means), yaxis2: yAxis(ranges) },
      );
    },
    destroy: chart.destroy,
  };
}
