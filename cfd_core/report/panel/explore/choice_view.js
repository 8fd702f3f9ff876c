// The sliders, the headline figures, and the words on what the choice gains and costs.

import { formatChange, formatNumber, verdict } from "../shared/format.js";
import { createSliders } from "../shared/sliders.js";
import { showTiles } from "../shared/tiles.js";
import { isLocked, orderOf } from "./catalogue.js";

function headlineTiles({ shop, listed, unitName }, schedule) {
  const tile = (label, key, help, unit = unitName) => ({
    label,
    help,
    unit,
    value: schedule[key] === undefined ? "…" : formatNumber(schedule[key]),
    note: schedule[key] === undefined ? "" : `${formatChange(schedule[key], listed[key])} vs as listed`,
    tone: verdict(schedule[key], listed[key]),
  });
  const objectives = [
    tile("Makespan", "makespan", "When the last job finishes"),
    tile("Mean flow time", "mean_flow_time", "The mean finish time of the jobs, all present at time zero"),
  ];
  if (!shop.due)
    return [
      ...objectives,
      tile("Total completion time", "total_completion", "The sum of the jobs' finish times"),
    ];
  return [
    ...objectives,
    tile("Late jobs", "late_jobs", "Jobs that finish after their due date", `of ${shop.jobs.length}`),
    tile("Total tardiness", "total_tardiness", "The sum of the times by which jobs are late"),
  ];
}

function differences({ amount }, schedule, other) {
  const gap = (key, less, more) => {
    const difference = schedule[key] - other[key];
    return difference && `${amount(Math.abs(difference))} ${difference < 0 ? less : more}`;
  };
  const [finish, flow] = [gap("makespan", "earlier", "later"), gap("mean_flow_time", "shorter", "longer")];
  return `finishes ${finish || "at the same time"} with ${flow ? `a mean flow time ${flow}` : "the same mean flow time"}`;
}

function gainsAndCosts(catalogue, schedule) {
  const { front, listed, amount } = catalogue;
  const gains =
    schedule.key === listed.key
      ? "This is the order as listed"
      : `Against the order as listed, this ${differences(catalogue, schedule, listed)}`;
  const lateBy = schedule.makespan - front[0].makespan;
  const slowBy = schedule.mean_flow_time - front.at(-1).mean_flow_time;
  const costs = [
    lateBy > 0 && `${amount(lateBy)} on the best makespan`,
    slowBy > 0 && `${amount(slowBy)} on the best mean flow time`,
  ].filter(Boolean);
  return `${gains}; ${costs.length ? `it gives up ${costs.join(" and ")} found` : "nothing found does better on either"}.`;
}

export function createChoiceView(ui, { change, report }) {
  const sliders = createSliders(ui.sliders, {
    onInput: (weights) => change({ ...weights, chosen: null }),
    onRelease: report,
  });
  ui.follow.onchange = () => change({ follow_best: ui.follow.checked, chosen: null });

  function stepTo(button, schedule) {
    button.disabled = !schedule;
    button.onclick = () => change({ chosen: orderOf(schedule) });
  }

  return {
    get held() {
      return sliders.held;
    },
    draw({ catalogue, plan, schedule }) {
      sliders.show(plan);
      ui.follow.checked = plan.follow_best || isLocked(plan);
      ui.follow.disabled = isLocked(plan);
      stepTo(
        ui.previous,
        catalogue.front.find((one) => one.total_completion < schedule.total_completion),
      );
      stepTo(
        ui.next,
        catalogue.front.findLast((one) => one.makespan < schedule.makespan),
      );
      showTiles(ui.headline, headlineTiles(catalogue, schedule));
      ui.sentence.textContent = gainsAndCosts(catalogue, schedule);

      const better = catalogue.beating(schedule, plan.beta);
      ui.offer.hidden = !better;
      if (!better) return;
      ui.offerText.textContent = `A better schedule is known (${catalogue.nameOf(better, plan)}): it ${differences(catalogue, better, schedule)}.`;
      ui.takeOffer.onclick = () => change({ chosen: orderOf(better) });
    },
  };
}
