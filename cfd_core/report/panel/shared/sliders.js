// The α and β sliders. They are native range inputs, so keyboards and screen readers work.

import { element } from "./dom.js";

const SLIDER_HELP = {
  alpha: ["α", "Alpha: the weight on finishing early while CFD builds its first order"],
  beta: ["β", "Beta: the weight on finishing early while CFD reinserts the jobs"],
};

/**
 * `onInput({ alpha, beta, linked })` fires during a drag, and `onRelease()` after it.
 * The result has `show(weights)`, and `held`, which is true while a pointer is down on a slider.
 */
export function createSliders(
  host,
  { onInput, onRelease, low = "Short average wait", high = "Finish everything early" },
) {
  const link = element("input", { type: "checkbox", name: "linked" });
  const inputs = {};
  const outputs = {};
  const sliders = {
    held: false,
    show({ alpha, beta, linked }) {
      link.checked = linked;
      for (const [name, value] of Object.entries({ alpha, beta })) {
        if (inputs[name].valueAsNumber !== value) inputs[name].value = value;
        outputs[name].textContent = value.toFixed(1);
      }
    },
  };

  function changed(name) {
    const weights = {
      alpha: inputs.alpha.valueAsNumber,
      beta: inputs.beta.valueAsNumber,
      linked: link.checked,
    };
    if (weights.linked) weights.alpha = weights.beta = weights[name];
    sliders.show(weights);
    onInput(weights);
  }

  function hold() {
    sliders.held = true;
    const listeners = new AbortController();
    const release = () => {
      listeners.abort();
      sliders.held = false;
      onRelease();
    };
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, release, { signal: listeners.signal });
  }

  host.classList.add("sliders");
  host.append(
    element(
      "div",
      { className: "ends" },
      element("span", {}, `← ${low}`),
      element("label", { title: "Move α and β together, as the paper does" }, link, "Linked"),
      element("span", {}, `${high} →`),
    ),
  );
  for (const [name, [symbol, help]] of Object.entries(SLIDER_HELP)) {
    inputs[name] = element("input", { type: "range", name, min: 0, max: 1, step: 0.1, ariaLabel: help });
    outputs[name] = element("output");
    inputs[name].addEventListener("input", () => changed(name));
    inputs[name].addEventListener("pointerdown", hold);
    inputs[name].addEventListener("keyup", onRelease);
    host.append(
      element(
        "label",
        { className: "slider", title: help },
        element("b", {}, symbol),
        inputs[name],
        outputs[name],
      ),
    );
  }
  link.addEventListener("change", () => {
    changed("alpha");
    onRelease();
  });
  return sliders;
}
