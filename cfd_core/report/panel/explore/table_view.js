// The table of all methods and kept schedules, and the Gantt chart's table alternative.

import { changeDetector, element } from "../shared/dom.js";
import { formatChange, formatNumber, verdict } from "../shared/format.js";
import { showTable } from "../shared/tiles.js";
import { orderOf } from "./catalogue.js";
import { endTicks } from "./line.js";

function columnsFor({ shop, listed, unitName }) {
  const figure = (key) => (one) => (one[key] === undefined ? "…" : formatNumber(one[key]));
  const change = (key) => (one) =>
    element("span", { className: verdict(one[key], listed[key]) }, formatChange(one[key], listed[key]));
  return [
    [`Makespan (${unitName})`, figure("makespan")],
    ["vs as listed", change("makespan")],
    [`Mean flow time (${unitName})`, figure("mean_flow_time")],
    ["vs as listed", change("mean_flow_time")],
    ["Total completion time", figure("total_completion")],
    ["Mean wait between stages", figure("mean_waiting_time")],
    [
      "Utilisation",
      (one) => (one.utilisation === undefined ? "…" : `${(100 * one.utilisation).toFixed(1)}%`),
    ],
    ...(shop.due
      ? [
          ["Late jobs", figure("late_jobs")],
          ["Total tardiness", figure("total_tardiness")],
        ]
      : []),
  ];
}

function showJobs(table, { catalogue: { shop }, schedule, axis }) {
  const order = orderOf(schedule);
  const rows = endTicks(shop, order).map((ends, position) => {
    const job = order[position];
    const spans = ends.map((end, stage) =>
      [end - shop.ticks[job][stage], end].map((tick) => axis.format(tick / shop.scale)).join(" – "),
    );
    return [`${position + 1}. ${shop.jobs[job]}`, ...spans];
  });
  showTable(table, ["Job", ...shop.stages], rows);
}

export function createTableView(ui, { change, choose, redraw }) {
  const methodsChanged = changeDetector();
  const jobsChanged = changeDetector();
  let rows = [];
  ui.jobDetails.ontoggle = redraw;

  function showMethods(catalogue, plan) {
    const kept = plan.named.map((entry) => ({
      name: entry.name,
      schedule: catalogue.find(entry.sequence),
      entry,
    }));
    rows = [...kept, ...[...catalogue.methods].map(([name, schedule]) => ({ name, schedule }))];
    const columns = columnsFor(catalogue);
    const cells = ({ name, schedule, entry }) => {
      const tools = [
        element("button", { onclick: () => change({ compared: orderOf(schedule) }) }, "Compare"),
      ];
      if (entry)
        tools.unshift(
          element(
            "button",
            { onclick: () => change({ named: plan.named.filter((other) => other !== entry) }) },
            "Remove",
          ),
        );
      const show = element(
        "button",
        { className: "link", title: "Show this schedule", onclick: () => choose(schedule) },
        name,
      );
      return [
        show,
        ...columns.map(([, cell]) => cell(schedule)),
        element("span", { className: "tools" }, ...tools),
      ];
    };
    showTable(ui.methods, ["Schedule", ...columns.map(([title]) => title), ""], rows.map(cells));
  }

  return {
    draw(state) {
      const { catalogue, plan, schedule } = state;
      if (methodsChanged(catalogue, plan.named)) showMethods(catalogue, plan);
      rows.forEach((row, index) =>
        ui.methods.tBodies[0].rows[index].classList.toggle("current", row.schedule.key === schedule.key),
      );
      if (ui.jobDetails.open && jobsChanged(catalogue, schedule.key)) showJobs(ui.jobs, state);
    },
  };
}
