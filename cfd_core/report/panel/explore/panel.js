// The Explore panel. It owns the plan, and tells Python of it whenever no pointer is held.

import { oncePerFrame, parts } from "../shared/dom.js";
import { clockAxis, numberAxis } from "../shared/time_axis.js";
import { createCatalogue, orderOf } from "./catalogue.js";
import { createChoiceView } from "./choice_view.js";
import { createControlView } from "./control_view.js";
import { createFrontierView } from "./frontier_view.js";
import { createPlanningView } from "./planning_view.js";
import { createScheduleView } from "./schedule_view.js";
import { createTableView } from "./table_view.js";

/** `send` is null in an export, where there is no Python to tell. */
export function createPanel(root, send) {
  const ui = parts(root);
  let catalogue = null;
  let plan = null;
  let picked = null;
  let request = null;
  let lastSent = null;
  let views = [];

  const redraw = oncePerFrame(() => {
    if (!views.length) return;
    const { clock, unitName } = catalogue;
    const axis = clock
      ? clockAxis("Clock time, with work running round the clock", clock)
      : numberAxis(`Time (${unitName})`);
    const state = { catalogue, plan, picked, axis, ...catalogue.shown(plan) };
    for (const view of views) view.draw(state);
    report();
  });

  function report() {
    if (!send || views.some((view) => view.held)) return;
    const state = {
      revision: catalogue.revision,
      plan,
      shown: orderOf(catalogue.shown(plan).schedule),
      request,
    };
    const text = JSON.stringify(state);
    if (text !== lastSent) send(state);
    lastSent = text;
  }

  function change(changes) {
    plan = { ...plan, ...changes };
    redraw();
  }

  function pickJob(job) {
    picked = job;
    redraw();
  }

  const actions = {
    live: Boolean(send),
    redraw,
    report,
    change,
    pickJob,
    choose: (schedule) => change(catalogue.choose(schedule, plan)),
    /** Start a search of so many seconds; 0 stops it. */
    search(seconds) {
      request = { id: Math.random(), seconds };
      redraw();
    },
    moveJob(job, position) {
      pickJob(job);
      const order = orderOf(catalogue.shown(plan).schedule);
      const { first, last } = plan.locks;
      if (first.includes(job) || last.includes(job)) return;
      const target = Math.max(first.length, Math.min(position, order.length - 1 - last.length));
      if (order[target] !== job)
        change({ chosen: order.filter((other) => other !== job).toSpliced(target, 0, job) });
    },
  };

  for (const node of root.querySelectorAll("[data-live]")) node.hidden = !send;
  return {
    update(data) {
      // Python's copy of the plan lags behind, so it counts only when Python has set a new one.
      const isNew = !catalogue || data.revision !== catalogue.revision;
      catalogue = createCatalogue(data);
      if (isNew) {
        [plan, picked, request] = [data.plan, null, null];
        if (!plan.pinned)
          plan = { ...plan, pinned: orderOf(catalogue.shown(plan).schedule), pinned_beta: plan.beta };
      }
      if (!views.length) {
        views = [
          createChoiceView(ui, actions),
          createScheduleView(ui, actions),
          createFrontierView(ui, actions, data.figures.frontier),
          createControlView(ui, actions, data.figures.control),
          createPlanningView(ui, actions),
          createTableView(ui, actions),
        ];
      }
      redraw();
    },
    destroy() {
      for (const view of views.splice(0)) view.destroy?.();
    },
  };
}
