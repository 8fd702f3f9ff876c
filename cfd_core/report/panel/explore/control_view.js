// The control charts of the schedule shown, against limits frozen on the pinned one.

import { createControlPair } from "../shared/control_pair.js";
import { changeDetector, numberIn, showValue } from "../shared/dom.js";
import { formatEstimate, formatNumber, verdict } from "../shared/format.js";
import { paddedRange } from "../shared/live_chart.js";
import { showTiles } from "../shared/tiles.js";
import { orderOf } from "./catalogue.js";
import { chanceOfMeeting, finishPercentile, limitsOf, subgroupsOf } from "./runs.js";
import { showTime, timeIn } from "./time_field.js";

/** The limits, and the values that the axes must cover for every schedule that a drag can reach. */
function frameOf(catalogue, plan, pinned) {
  const limits = limitsOf(subgroupsOf(pinned, plan, catalogue), catalogue.subgroup);
  const reachable = new Set([pinned, ...catalogue.front, ...catalogue.grid.map((point) => point.schedule)]);
  const all = [...reachable].map((one) => subgroupsOf(one, plan, catalogue));
  const extent = (key) =>
    paddedRange([limits[key].lcl, limits[key].ucl, ...all.flatMap((one) => one[key])], 0);
  return { limits, extents: { means: extent("means"), ranges: extent("ranges") } };
}

function shiftInWords(means, { center, lcl, ucl }) {
  const [below, above] = [
    means.filter((mean) => mean < lcl).length,
    means.filter((mean) => mean > ucl).length,
  ];
  const shift = means.reduce((sum, mean) => sum + mean) / means.length - center;
  const size = formatEstimate(Math.abs(shift));
  if (Math.abs(shift) <= Math.abs(center) * 1e-12)
    return { value: "No shift", note: `${below + above} beyond limits` };
  return shift < 0
    ? { value: `▼ ${size}`, unit: "better", note: `${below} below limits`, tone: "better" }
    : { value: `▲ ${size}`, unit: "worse", note: `${above} above limits`, tone: "worse" };
}

export function createControlView(ui, { change, live }, figure) {
  const charts = createControlPair(ui.control, figure);
  const frameChanged = changeDetector();
  let frame = null;
  ui.charted.onchange = () => change({ charted: ui.charted.value });
  ui.noise.disabled = !live;
  ui.noise.onchange = () => numberIn(ui.noise) === null || change({ noise: numberIn(ui.noise) / 100 });

  function showRisk({ catalogue, plan, schedule, axis }, pinned, means) {
    const deadline = plan.deadline ?? Number(finishPercentile(pinned, 0.75).toPrecision(3));
    const [late, pinnedLate] = [schedule, pinned].map((one) => finishPercentile(one, 0.9));
    const [chance, pinnedChance] = [schedule, pinned].map((one) =>
      Math.round(100 * chanceOfMeeting(one, deadline)),
    );
    const when = catalogue.clock ? axis.format : formatEstimate;
    showTime(ui.deadline, deadline, catalogue.clock);
    ui.deadline.oninput = () => change({ deadline: timeIn(ui.deadline, catalogue.clock) });
    showTiles(ui.risk, [
      { label: "Mean, against pinned", ...shiftInWords(means, frame.limits.means) },
      {
        label: "90% of runs finish by",
        value: when(late),
        note: `pinned: ${when(pinnedLate)}`,
        tone: verdict(late, pinnedLate),
      },
      {
        label: `Chance to finish by ${axis.format(deadline)}`,
        value: `${chance}%`,
        note: `pinned: ${pinnedChance}%`,
        tone: verdict(pinnedChance, chance),
      },
    ]);
  }

  return {
    draw(state) {
      const { catalogue, plan, schedule } = state;
      const pinned = catalogue.find(plan.pinned);
      const simulated = Boolean(schedule.runs && pinned.runs);
      ui.charted.value = plan.charted;
      showValue(ui.noise, formatNumber(plan.noise * 100));
      ui.pin.disabled = !simulated || (pinned === schedule && plan.pinned_beta === plan.beta);
      ui.pin.onclick = () => change({ pinned: orderOf(schedule), pinned_beta: plan.beta });
      for (const part of [ui.control, ui.risk]) part.classList.toggle("stale", !simulated);
      if (!simulated) {
        ui.controlNote.textContent = live
          ? "Simulating this order…"
          : "Only the dashboard can simulate an order made by hand.";
        return;
      }

      if (frameChanged(catalogue, plan.pinned, plan.pinned_beta, plan.charted))
        frame = frameOf(catalogue, plan, pinned);
      const subgroups = subgroupsOf(schedule, plan, catalogue);
      const tradeOff = plan.charted === "trade_off";
      const chart = (key, label) => ({
        ...frame.limits[key],
        values: subgroups[key],
        range: paddedRange([...frame.extents[key], ...subgroups[key]]),
        title: `${label} (${tradeOff ? "points" : catalogue.unitName})`,
      });
      const x = subgroups.means.map((_, index) => index + 1);
      const xTitle = `Subgroup of ${catalogue.subgroup.size} runs`;
      charts.draw({ x, xTitle, means: chart("means", "Mean"), ranges: chart("ranges", "Range") });
      showRisk(state, pinned, subgroups.means);
      ui.controlNote.textContent =
        `Not history: the same order in ${x.length * catalogue.subgroup.size} simulated runs with lognormal noise, on the same draws for every schedule. ` +
        `The limits are frozen on the pinned schedule, ${catalogue.nameOf(pinned, { ...plan, alpha: plan.pinned_beta, beta: plan.pinned_beta })}.` +
        (tradeOff
          ? ` The trade-off value weighs makespan by β = ${plan.pinned_beta.toFixed(1)}, as when pinned; 0 is the best and 100 the worst of the paper's 14 methods.`
          : "");
    },
    destroy: charts.destroy,
  };
}
