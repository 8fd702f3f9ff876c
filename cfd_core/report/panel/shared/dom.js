// Small DOM helpers. Text only ever enters as text nodes, so users' names cannot become markup.

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** The descendants with a data-part attribute, by that name. */
export function parts(root) {
  return Object.fromEntries([...root.querySelectorAll("[data-part]")].map((n) => [n.dataset.part, n]));
}

/** Set a field, unless the user is typing in it. */
export function showValue(field, value) {
  if (document.activeElement !== field) field.value = value ?? "";
}

/** A number field's value, or null while it is empty or invalid. */
export function numberIn(field) {
  return field.value !== "" && field.validity.valid ? field.valueAsNumber : null;
}

/** Wrap `draw` so that any number of calls cost one draw in the next frame. */
export function oncePerFrame(draw) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      draw();
    });
  };
}

/** A function that is true the first time, and whenever its arguments differ from last time. */
export function changeDetector() {
  let last = null;
  return (...values) => {
    const changed = !last || values.some((value, index) => value !== last[index]);
    last = values;
    return changed;
  };
}

export function themeOf(node) {
  const style = getComputedStyle(node);
  const background = style.getPropertyValue("--st-background-color").trim();
  return { text: style.color, font: style.fontFamily, background };
}

export function saveFile(name, url) {
  element("a", { href: url, download: name }).click();
}
