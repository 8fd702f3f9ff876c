// A field for a point in time: a number, or a date and time when the panel shows a clock.

import { numberIn, showValue } from "../shared/dom.js";
import { LAST_SECOND } from "../shared/time_axis.js";

export function fitTimeField(field, clock) {
  const type = clock ? "datetime-local" : "number";
  if (field.type === type) return;
  Object.assign(field, { type, value: "", step: clock ? 60 : "any" });
}

/** The time in the instance's unit, or null while the field is empty or before time zero. */
export function timeIn(field, clock) {
  const value = numberIn(field);
  const time = clock && value !== null ? (value / 1000 - clock.origin) / clock.secondsPerUnit : value;
  return time >= 0 ? time : null;
}

export function showTime(field, time, clock) {
  fitTimeField(field, clock);
  const moment = () =>
    new Date(Math.min(clock.origin + time * clock.secondsPerUnit, LAST_SECOND) * 1000)
      .toISOString()
      .slice(0, 16);
  showValue(field, clock ? moment() : time);
}
