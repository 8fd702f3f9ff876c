// The Pareto chart, and the search that improves it.

import { changeDetector } from "../shared/dom.js";
import { formatNumber, plotlyText } from "../shared/format.js";
import { createLiveChart, paddedRange, sharedLabels } from "../shared/live_chart.js";
import { isLocked } from "./catalogue.js";

const LABELLED_METHODS = ["NEH", "LR", "FF", "As listed"];
const LOCKED_OUT_OPACITY = 0.3;

/** A trace of [name, schedule] pairs. */
function pointsTrace(entries) {
  const describe = ([name, one]) =>
    `<b>${plotlyText(name)}</b><br>Makespan ${formatNumber(one.makespan)}<br>Mean flow time ${formatNumber(one.mean_flow_time)}` +
    `<br>Total completion time ${formatNumber(one.total_completion)}` +
    (Number.isInteger(one.late_jobs)
      ? `<br>Late jobs ${one.late_jobs}, total tardiness ${formatNumber(one.total_tardiness)}`
      : "");
  return {
    x: entries.map(([, one]) => one.makespan),
    y: entries.map(([, one]) => one.mean_flow_time),
    customdata: entries.map(([, one]) => one.key),
    hovertext: entries.map(describe),
  };
}

function labelledTrace(entries, ranges) {
  const points = pointsTrace(entries);
  const names = entries.map(([name]) => plotlyText(name));
  return { ...points, text: sharedLabels(names, points, ranges) };
}

/** Everything but the rings, which are all that a drag moves. */
function backdrop(catalogue, plan, closeUp) {
  const { shop, grid, methods, searched, front, knee } = catalogue;
  const withNames = (schedules) => schedules.map((one) => [catalogue.nameOf(one, plan), one]);
  const labelled = LABELLED_METHODS.filter((name) => methods.has(name)).map((name) => [
    name,
    methods.get(name),
  ]);
  const named = plan.named.map(({ name, sequence }) => [name, catalogue.find(sequence)]);
  const opacity = isLocked(plan) ? LOCKED_OUT_OPACITY : 1;
  const framed = closeUp
    ? front
    : [...front, ...grid.map((point) => point.schedule), ...[...labelled, ...named].map(([, one]) => one)];
  const xs = framed.map((one) => one.makespan);
  const ys = framed.map((one) => one.mean_flow_time);
  const known = shop.best_known;
  if (known) (xs.push(known.makespan), ys.push(known.mean_flow_time));
  // A weak bound far to the left would squash the points, so then only its label shows.
  const [least, most] = paddedRange(xs, 0);
  const boundInView = least - shop.lower_bound <= (most - least) / 2;
  if (boundInView) xs.push(shop.lower_bound);
  const far = 10 * Math.max(...xs, 1);
  const ranges = [paddedRange(xs), paddedRange(ys)];
  const traces = {
    bound: { x: [shop.lower_bound, shop.lower_bound], y: [-far, far] },
    known: known && {
      x: [known.makespan, known.makespan, far],
      y: [far, known.mean_flow_time, known.mean_flow_time],
    },
    cfd: { ...pointsTrace(grid.map((point) => [point.name, point.schedule])), opacity },
    "cfd-front": { ...pointsTrace(withNames(catalogue.cfdFront)), opacity },
    searched: searched.length > 0 && {
      ...pointsTrace(searched.map((one) => ["Searched", one])),
      name: catalogue.exact ? "Exact front" : "Searched",
    },
    methods: { ...labelledTrace(labelled, ranges), opacity },
    named: labelledTrace(named, ranges),
    knee: knee && labelledTrace([["Knee", knee]], ranges),
  };
  const note = { showarrow: false, xanchor: "left", font: { size: 11 }, opacity: 0.75 };
  const boundText = `${boundInView ? "" : "← "}Lower bound ${formatNumber(shop.lower_bound)}`;
  const annotations = [
    {
      ...note,
      text: boundText,
      yref: "paper",
      y: 1,
      yanchor: "top",
      ...(boundInView ? { x: shop.lower_bound } : { xref: "paper", x: 0 }),
    },
  ];
  if (known)
    annotations.push({
      ...note,
      text: "Best known",
      x: known.makespan,
      y: known.mean_flow_time,
      yanchor: "top",
    });
  return { traces, annotations, xs, ys };
}

export function createFrontierView(ui, { choose, search, redraw }, figure) {
  let catalogue = null;
  let still = null;
  const chart = createLiveChart(ui.frontier, figure, {
    onClick: (key) => choose(catalogue.find(key.split(",").map(Number))),
  });
  const backdropChanged = changeDetector();
  ui.closeUp.onchange = redraw;
  ui.saveFrontier.onclick = () => chart.savePicture("trade-off.png");
  ui.search.onclick = () => search(catalogue.status.searching ? 0 : Number(ui.seconds.value));

  function showStatus({ status = {}, searched, exact }) {
    ui.search.textContent = status.searching
      ? "Stop"
      : exact
        ? "Front is exact"
        : searched.length
          ? "Search more"
          : "Search for better";
    ui.search.disabled = exact && !status.searching;
    ui.status.hidden = !status.text;
    ui.statusText.textContent = status.text ?? "";
    ui.progress.value = status.share ?? 0;
  }

  return {
    draw({ plan, schedule, ...state }) {
      catalogue = state.catalogue;
      showStatus(catalogue);
      if (backdropChanged(catalogue, plan.named, plan.locks, ui.closeUp.checked))
        still = backdrop(catalogue, plan, ui.closeUp.checked);
      const compared = plan.compared && catalogue.find(plan.compared);
      const ring = (one) => one && { x: [one.makespan], y: [one.mean_flow_time] };
      const axis = (label, values, own, margin) => ({
        title: { text: plotlyText(`${label} (${catalogue.unitName})`) },
        range: paddedRange(ui.closeUp.checked ? values : [...values, own], margin),
      });
      chart.draw(
        { ...still.traces, compared: ring(compared), current: ring(schedule) },
        {
          // A zoom by the user holds until the instance or the framing changes.
          uirevision: `${catalogue.revision} ${ui.closeUp.checked}`,
          annotations: still.annotations,
          xaxis: axis("Makespan", still.xs, schedule.makespan, 0.09),
          yaxis: axis("Mean flow time", still.ys, schedule.mean_flow_time, 0.14),
        },
      );
    },
    destroy: chart.destroy,
  };
}
