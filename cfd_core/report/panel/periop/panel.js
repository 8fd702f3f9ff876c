// The perioperative what-if. Python sends every plan's results, so a drag only picks among them.

import { changeDetector, element, oncePerFrame, parts } from "../shared/dom.js";
import { createSliders } from "../shared/sliders.js";
import { showTiles } from "../shared/tiles.js";
import { createDayView } from "./day_view.js";
import { createPeriodView } from "./period_view.js";

const ON_SLIDERS = "";

export function createPanel(root, send) {
  const ui = parts(root);
  let data = null;
  let choice = null;
  const [isNewRevision, isNewChoice] = [changeDetector(), changeDetector()];

  const draw = oncePerFrame(() => {
    const { grid, named, period, day } = data;
    const onSliders = Object.keys(grid).find(
      (name) => grid[name][0] === choice.alpha && grid[name][1] === choice.beta,
    );
    const plan = named.includes(choice.named) ? choice.named : onSliders;
    sliders.show(choice);
    ui.plan.value = plan === onSliders ? ON_SLIDERS : plan;
    showTiles(ui.headline, period.plans[plan].tiles);
    dayView.draw(day, plan);
    periodView.draw(data, plan);
    root.dataset.plan = plan;
  });

  function choose(changes) {
    choice = { ...choice, ...changes };
    draw();
  }

  function release() {
    if (isNewChoice(JSON.stringify(choice))) send({ ...choice, sent: Date.now() });
  }

  function pick(plan) {
    const [alpha, beta] = data.grid[plan] ?? [];
    const weights = { alpha, beta, linked: choice.linked && alpha === beta, named: ON_SLIDERS };
    choose(plan in data.grid ? weights : { named: plan });
    release();
  }

  const sliders = createSliders(ui.sliders, {
    onInput: (weights) => choose({ ...weights, named: ON_SLIDERS }),
    onRelease: release,
    low: "Short stays",
    high: "Finish lists early",
  });
  const dayView = createDayView(ui, draw);
  let periodView = null;
  ui.plan.onchange = () => pick(ui.plan.value);

  return {
    update(next) {
      data = next;
      periodView ??= createPeriodView(ui, data.period.figures, { pick, redraw: draw });
      if (isNewRevision(data.revision)) {
        choice = data.choice;
        isNewChoice(JSON.stringify(choice));
      }
      ui.plan.replaceChildren(
        element("option", { value: ON_SLIDERS }, "CFD on the sliders"),
        ...data.named.map((name) => element("option", {}, name)),
      );
      draw();
    },
    destroy() {
      dayView.destroy();
      periodView?.destroy();
    },
  };
}
