// Painting a Gantt chart on a canvas. gantt.js describes the `chart` and handles the pointer.

const AXIS_HEIGHT = 36;
const HEADING_HEIGHT = 18;
const TOP_MARGIN = 14;
const LABEL_SIZE = 12;
const BAR_INK = "#14181f";

/** Where things go: the plot's edges, each group's top, and time to x and back. */
export function layOutGantt(context, chart, [from, to], width, height, theme) {
  context.font = `${LABEL_SIZE}px ${theme.font}`;
  const labels = chart.groups.flatMap((group) => group.rows);
  const widest = Math.max(...labels.map((label) => context.measureText(label).width));
  const left = Math.min(widest + 10, width / 4);
  const right = width - 12;
  const headings = chart.groups.filter((group) => group.title).length;
  const bottom = height - AXIS_HEIGHT;
  const rowHeight = (bottom - TOP_MARGIN - headings * HEADING_HEIGHT) / labels.length;
  let next = TOP_MARGIN;
  const tops = chart.groups.map((group) => {
    const top = next + (group.title ? HEADING_HEIGHT : 0);
    next = top + group.rows.length * rowHeight;
    return top;
  });
  const perTime = (right - left) / (to - from);
  const x = (time) => left + (time - from) * perTime;
  const time = (position) => from + (position - left) / perTime;
  return { left, right, bottom, width, height, rowHeight, tops, from, to, x, time };
}

export function paintGantt(context, chart, layout, theme) {
  context.fillStyle = theme.background;
  context.fillRect(0, 0, layout.width, layout.height);
  context.textBaseline = "middle";
  paintTimeAxis(context, chart.axis, layout, theme);
  chart.groups.forEach((group, index) => paintRowLabels(context, group, layout.tops[index], layout, theme));
  context.save();
  context.beginPath();
  context.rect(layout.left, 0, layout.width, layout.bottom);
  context.clip();
  chart.groups.forEach((group, index) => paintBars(context, group.bars, layout.tops[index], layout, theme));
  for (const marker of chart.markers ?? []) paintMarker(context, marker, layout, theme);
  context.restore();
}

function paintTimeAxis(context, axis, { left, right, bottom, height, from, to, x }, theme) {
  context.fillStyle = theme.text;
  context.textAlign = "center";
  const room = Math.max(60, context.measureText(axis.format(Math.round(to))).width + 16);
  for (const [time, label] of axis.ticks(from, to, Math.max((right - left) / room, 2))) {
    context.globalAlpha = 0.12;
    context.fillRect(Math.round(x(time)), TOP_MARGIN, 1, bottom - TOP_MARGIN + 3);
    context.globalAlpha = 0.8;
    if (x(time) + context.measureText(label).width / 2 < right + 12)
      context.fillText(label, x(time), bottom + 11);
  }
  context.fillText(axis.title, (left + right) / 2, height - 8);
  context.globalAlpha = 1;
}

function paintRowLabels(context, group, top, { left, rowHeight }, theme) {
  context.fillStyle = theme.text;
  context.textAlign = "left";
  if (group.title) context.fillText(group.title, left, top - HEADING_HEIGHT / 2 + 1);
  context.textAlign = "right";
  const every = Math.ceil((LABEL_SIZE - 1) / rowHeight);
  for (let row = 0; row < group.rows.length; row += every) {
    context.fillText(shortened(context, group.rows[row], left - 8), left - 6, top + (row + 0.5) * rowHeight);
  }
}

function shortened(context, text, room) {
  if (context.measureText(text).width <= room) return text;
  const letters = [...text].slice(0, 80);
  while (letters.length > 1 && context.measureText(`${letters.join("")}…`).width > room) letters.pop();
  return `${letters.join("")}…`;
}

function paintBars(context, bars, top, { left, right, rowHeight, x }, theme) {
  const height = Math.min(rowHeight * 0.82, 44);
  const inset = (rowHeight - height) / 2;
  const box = (bar) => [x(bar.start), top + bar.row * rowHeight + inset, x(bar.end) - x(bar.start), height];
  const visible = bars.filter((bar) => bar.end > bar.start && x(bar.end) > left && x(bar.start) < right + 12);

  // Changing the fill costs more than a rectangle does, so bars go colour by colour.
  for (const [colour, batch] of Map.groupBy(visible, (bar) => bar.colour)) {
    context.fillStyle = colour;
    for (const bar of batch) {
      const [barLeft, barTop, width] = box(bar);
      context.globalAlpha = bar.faint ? 0.3 : 1;
      context.fillRect(barLeft, barTop, width > 4 ? width - 0.75 : width, height);
    }
  }
  context.globalAlpha = 1;
  context.textAlign = "center";
  context.strokeStyle = theme.text;
  context.font = `${LABEL_SIZE - 1}px ${theme.font}`;
  for (const bar of visible) {
    if (!bar.marked && x(bar.end) - x(bar.start) < 8) continue;
    const [barLeft, barTop, width] = box(bar);
    context.lineWidth = width > 4 ? 1.5 : 0.3;
    if (bar.marked) context.strokeRect(barLeft, barTop, width, height);
    const shownLeft = Math.max(barLeft, left);
    const room = Math.min(barLeft + width, right) - shownLeft;
    context.fillStyle = bar.faint ? theme.text : BAR_INK;
    if (bar.label) paintBarLabel(context, bar.label, shownLeft + room / 2, barTop + height / 2, room, height);
  }
  context.font = `${LABEL_SIZE}px ${theme.font}`;
}

function paintBarLabel(context, label, centreX, centreY, width, height) {
  const length = context.measureText(label).width + 3;
  if (length <= width && height >= 10) {
    context.fillText(label, centreX, centreY + 0.5);
  } else if (length <= height && width >= 11) {
    context.save();
    context.translate(centreX, centreY);
    context.rotate(-Math.PI / 2);
    context.fillText(label, 0, 0.5);
    context.restore();
  }
}

function paintMarker(context, { time, label, colour }, { bottom, right, x }, theme) {
  context.strokeStyle = context.fillStyle = colour ?? theme.text;
  context.lineWidth = 1;
  context.setLineDash([4, 3]);
  context.beginPath();
  context.moveTo(x(time), label ? TOP_MARGIN - 2 : TOP_MARGIN);
  context.lineTo(x(time), bottom);
  context.stroke();
  context.setLineDash([]);
  context.textAlign = "center";
  const half = context.measureText(label ?? "").width / 2;
  if (label && x(time) <= right + 12) context.fillText(label, Math.min(x(time), right + 12 - half), 6);
}
