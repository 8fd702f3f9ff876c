// Headline figures, and plain tables.

import { element } from "./dom.js";

/** Each tile is { label, value, unit?, note?, tone?: "better" | "worse", help? }. */
export function showTiles(host, tiles) {
  host.classList.add("tiles");
  host.replaceChildren(
    ...tiles.map(({ label, value, unit = "", note = "", tone = "", help = "" }) =>
      element(
        "div",
        { className: "tile", title: help },
        element("span", { className: "label" }, label),
        element("span", { className: "figure" }, element("b", {}, value), ` ${unit}`),
        element("span", { className: `note ${tone}` }, note),
      ),
    ),
  );
}

/** A row is a list of cells, each text or a node. */
export function showTable(table, header, rows) {
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  table.replaceChildren(
    element("thead", {}, line("th", header)),
    element("tbody", {}, ...rows.map((row) => line("td", row))),
  );
}
