// The Gantt chart of the schedule shown, and of the one that it is compared with.

import { changeDetector, element } from "../shared/dom.js";
import { createGantt } from "../shared/gantt.js";
import { orderOf } from "./catalogue.js";
import { criticalPath, endTicks } from "./line.js";

function barsOf(shop, schedule, { critical, picked }) {
  const order = orderOf(schedule);
  const ends = endTicks(shop, order);
  const path = critical ? criticalPath(ends) : null;
  const bars = [];
  order.forEach((job, position) => {
    const colour = shop.colours[job % shop.colours.length];
    ends[position].forEach((end, row) => {
      const onPath = path?.has(bars.length);
      const start = (end - shop.ticks[job][row]) / shop.scale;
      const marked = onPath || job === picked;
      bars.push({
        row,
        start,
        end: end / shop.scale,
        colour,
        label: shop.jobs[job],
        job,
        position,
        marked,
        faint: path && !onPath,
      });
    });
  });
  return bars;
}

/** The position at which a dragged job's bar would lie under the pointer. */
function placeNear(bars, { job, row }, time) {
  const inRow = bars.filter((bar) => bar.row === row);
  const own = inRow.find((bar) => bar.job === job);
  // A neighbour is passed only where the job would then lie, or a short job would flicker around a long one.
  const length = own.end - own.start;
  const passed = (bar) =>
    bar.position < own.position
      ? time < Math.min(bar.start + length, bar.end)
      : time > Math.max(bar.end - length, bar.start);
  const crossed = inRow.filter((bar) => bar !== own && passed(bar));
  return crossed.length ? crossed.at(crossed[0].position < own.position ? 0 : -1).position : own.position;
}

export function createScheduleView(ui, { change, report, pickJob, moveJob }) {
  let bars = [];
  const gantt = createGantt(ui.gantt, {
    tools: ui.ganttTools,
    onPick: (bar) => pickJob(bar?.job ?? null),
    onDrag: (bar, time) => moveJob(bar.job, placeNear(bars, bar, time)),
    onDrop: report,
  });
  const optionsChanged = changeDetector();
  const instanceChanged = changeDetector();
  ui.critical.onchange = () => change({ critical_path: ui.critical.checked });
  ui.compare.onchange = () =>
    change({ compared: ui.compare.value ? orderOf({ key: ui.compare.value }) : null });

  function listComparisons({ methods, nameOf, find }, plan) {
    const options = [
      ...plan.named.map(({ name, sequence }) => [name, sequence.join()]),
      ...[...methods].reverse().map(([name, schedule]) => [name, schedule.key]),
      ...(plan.pinned ? [["Pinned schedule", plan.pinned.join()]] : []),
    ];
    const key = plan.compared?.join() ?? "";
    if (key && !options.some((option) => option[1] === key))
      options.push([nameOf(find(plan.compared), plan), key]);
    // Rebuilding an open list would close it.
    if (optionsChanged(JSON.stringify(options))) {
      ui.compare.replaceChildren(
        ...[["", ""], ...options].map(([name, value]) => element("option", { value }, name)),
      );
    }
    if (ui.compare.value !== key) ui.compare.value = key;
    ui.compare.options[0].text = key ? "No comparison" : "Compare with…";
  }

  return {
    get held() {
      return gantt.held;
    },
    draw({ catalogue, plan, schedule, name, picked, axis }) {
      const { shop, amount } = catalogue;
      if (instanceChanged(catalogue.revision)) gantt.showAll();
      ui.shownName.textContent = ui.shownName.title = name;
      ui.critical.checked = plan.critical_path;
      listComparisons(catalogue, plan);

      const look = { critical: plan.critical_path, picked };
      const compared = plan.compared && catalogue.find(plan.compared);
      bars = barsOf(shop, schedule, look);
      const groups = [{ rows: shop.stages, bars }];
      if (compared) {
        const title = (label, one) => `${label}: finishes at ${axis.format(one.makespan)}`;
        groups[0].title = title(name, schedule);
        groups.push({
          title: title(ui.compare.selectedOptions[0].text, compared),
          rows: shop.stages,
          bars: barsOf(shop, compared, look),
        });
      }
      // The axis covers all of CFD's schedules, so that it holds still in a drag.
      const covered = [schedule, compared ?? schedule, ...catalogue.grid.map((point) => point.schedule)];
      gantt.draw({
        groups,
        axis,
        span: [0, Math.max(...covered.map((one) => one.makespan))],
        markers: [{ time: schedule.makespan, label: axis.format(schedule.makespan) }],
        summary: `Gantt chart of ${name}, which finishes at ${axis.format(schedule.makespan)}. A table of it is at the end.`,
        tooltip: ({ job, row, position, start, end }) =>
          `${shop.jobs[job]}, place ${position + 1} of ${shop.jobs.length}\n` +
          `${shop.stages[row]}: ${axis.format(start)} to ${axis.format(end)} (${amount(shop.ticks[job][row] / shop.scale)})` +
          (Number.isFinite(shop.due?.[job]) ? `\nDue at ${axis.format(shop.due[job])}` : ""),
      });
    },
    destroy: gantt.destroy,
  };
}
