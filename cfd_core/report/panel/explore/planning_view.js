// A planner's questions, moves by hand, locks and kept schedules.

import { changeDetector, element, numberIn, showValue } from "../shared/dom.js";
import { formatNumber } from "../shared/format.js";
import { isLocked, keepsLocks, orderOf } from "./catalogue.js";
import { fitTimeField, timeIn } from "./time_field.js";

const NAMES_IN_A_NOTE = 6;

function onSubmit(form, act) {
  form.onsubmit = (event) => {
    event.preventDefault();
    act(form.elements);
  };
}

/** The front's answer to { key, limit }: the best on the other objective, within the limit as written. */
function answerTo({ key, limit }, front) {
  const within = front.filter((one) => one[key] <= limit || formatNumber(one[key]) === formatNumber(limit));
  return key === "makespan" ? within.at(-1) : within[0];
}

function answerInWords(question, { catalogue: { front, exact, shop, amount, clock }, axis }) {
  const when = clock ? axis.format : amount;
  const found = answerTo(question, front);
  if (found)
    return `${exact ? "The best possible" : "The best found"} finishes at ${when(found.makespan)} with a mean flow time of ${amount(found.mean_flow_time)}.`;
  const finishing = question.key === "makespan";
  const wish = finishing
    ? `finishes by ${when(question.limit)}`
    : `has a mean flow time up to ${amount(question.limit)}`;
  const nearest = `The nearest is ${finishing ? when(front[0].makespan) : amount(front.at(-1).mean_flow_time)}.`;
  const impossible = exact || (finishing && question.limit < shop.lower_bound);
  return impossible
    ? `No order ${wish}. ${nearest}`
    : `Nothing found ${wish}. ${nearest} A search may find one.`;
}

function locksInWords({ shop }, plan, order) {
  if (!isLocked(plan)) return "";
  const list = (jobs) =>
    jobs
      .slice(0, NAMES_IN_A_NOTE)
      .map((job) => shop.jobs[job])
      .join(", ") + (jobs.length > NAMES_IN_A_NOTE ? `, … (${jobs.length} jobs)` : "");
  const ends = Object.entries(plan.locks).filter(([, jobs]) => jobs.length);
  const breach = keepsLocks(order, plan.locks) ? "" : " The schedule shown does not keep them.";
  return `Locked ${ends.map(([end, jobs]) => `${end}: ${list(jobs)}`).join("; ")}. β now picks among the schedules that keep the locks.${breach}`;
}

export function createPlanningView(ui, { change, search, pickJob, moveJob, redraw }) {
  let state = null;
  let question = null;
  const jobsChanged = changeDetector();
  const job = () => Number(ui.job.value);

  function ask(key, limit) {
    question = { key, limit };
    const found = answerTo(question, state.catalogue.front);
    if (found) change({ chosen: orderOf(found) });
    else redraw();
  }

  /** Set one end's locks, which take their jobs from the other end, and re-solve the rest. */
  function lock(end, jobs) {
    const others = (list) => list.filter((other) => !jobs.includes(other));
    const locks = { first: others(state.plan.locks.first), last: others(state.plan.locks.last), [end]: jobs };
    change({ locks, chosen: null });
    search(Number(ui.seconds.value));
  }

  onSubmit(ui.askFinish, ({ limit }) => ask("makespan", timeIn(limit, state.catalogue.clock) ?? 0));
  onSubmit(ui.askFlow, ({ limit }) => ask("mean_flow_time", limit.valueAsNumber));
  onSubmit(ui.keep, ({ title }) => {
    const taken = new Set(state.plan.named.map(({ name }) => name));
    let name = title.value;
    for (let copy = 2; taken.has(name); copy++) name = `${title.value} (${copy})`;
    change({ named: [...state.plan.named, { name, sequence: orderOf(state.schedule) }] });
    title.value = "";
  });
  onSubmit(ui.lockStarted, ({ count }) =>
    lock("first", orderOf(state.schedule).slice(0, count.valueAsNumber)),
  );
  // Jobs locked earlier may have started, so a new one goes next to them rather than before.
  ui.lockFirst.onclick = () => lock("first", [...new Set([...state.plan.locks.first, job()])]);
  ui.lockLast.onclick = () =>
    lock("last", [job(), ...state.plan.locks.last.filter((other) => other !== job())]);
  ui.unlock.onclick = () => change({ locks: { first: [], last: [] }, chosen: orderOf(state.schedule) });
  ui.job.onchange = () => pickJob(job());
  ui.place.onchange = () => numberIn(ui.place) === null || moveJob(job(), numberIn(ui.place) - 1);

  return {
    draw(next) {
      state = next;
      const { catalogue, plan, schedule, picked } = state;
      const { jobs } = catalogue.shop;
      if (jobsChanged(catalogue.revision)) {
        ui.job.replaceChildren(...jobs.map((name, value) => element("option", { value }, name)));
        ui.place.max = ui.lockStarted.elements.count.max = jobs.length;
        question = null;
      }
      if (picked !== null) ui.job.value = picked;
      const order = orderOf(schedule);
      fitTimeField(ui.askFinish.elements.limit, catalogue.clock);
      showValue(ui.place, order.indexOf(job()) + 1);
      ui.answer.textContent = question ? answerInWords(question, state) : "";
      ui.lockNote.textContent = locksInWords(catalogue, plan, order);
      ui.unlock.classList.toggle("absent", !isLocked(plan));
    },
  };
}
