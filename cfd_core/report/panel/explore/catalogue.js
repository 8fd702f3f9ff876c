// The schedules that Python has sent, and the choices that can be made among them.

import { formatNumber } from "../shared/format.js";
import { objectivesOf } from "./line.js";

const cfdName = (alpha, beta) => `CFD(${alpha.toFixed(1)}${alpha === beta ? "" : `, ${beta.toFixed(1)}`})`;

export const orderOf = (schedule) => schedule.key.split(",").map(Number);
export const isLocked = ({ locks }) => locks.first.length + locks.last.length > 0;

export function keepsLocks(order, { first, last }) {
  return (
    first.every((job, k) => order[k] === job) && last.every((job, k) => order.at(k - last.length) === job)
  );
}

export function createCatalogue(data) {
  const { shop, schedules } = data;
  const pick = (places) => places.map((place) => schedules[place]);
  const byKey = new Map(schedules.map((schedule) => [schedule.key, schedule]));
  const grid = data.grid.map(([alpha, beta, place]) => ({
    alpha,
    beta,
    name: cfdName(alpha, beta),
    schedule: schedules[place],
  }));
  const methods = new Map(data.methods.map(([name, place]) => [name, schedules[place]]));
  const front = pick(data.front);
  const searched = pick(data.searched);

  const nearest = (points, { alpha, beta }) => {
    const distance = (point) => Math.abs(point.alpha - alpha) + Math.abs(point.beta - beta);
    return points.reduce((best, point) => (distance(point) < distance(best) ? point : best));
  };

  /** The least β-weighted score, each objective scaled to its range on the front. */
  function bestFound(beta, among = front) {
    const scaled = (one, key) => one[key] / (Math.abs(front[0][key] - front.at(-1)[key]) || 1);
    const score = (one) => beta * scaled(one, "makespan") + (1 - beta) * scaled(one, "total_completion");
    return among.reduce((best, one) => (score(one) < score(best) ? one : best));
  }

  function find(order) {
    const key = order.join();
    return byKey.get(key) ?? { key, ...objectivesOf(shop, order) };
  }

  function nameOf(schedule, plan) {
    const is = (other) => other.key === schedule.key;
    const points = grid.filter((point) => is(point.schedule));
    return (
      plan.named.find(({ sequence }) => sequence.join() === schedule.key)?.name ??
      [...methods].find(([name, other]) => is(other) && !name.startsWith("CFD"))?.[0] ??
      (points.length ? nearest(points, plan).name : searched.some(is) ? "Searched" : "Own order")
    );
  }

  return {
    ...data,
    grid,
    methods,
    front,
    searched,
    paper: pick(data.paper),
    cfdFront: pick(data.cfd_front),
    knee: schedules[data.knee],
    listed: methods.get("As listed"),
    find,
    nameOf,
    unitName: shop.unit ?? "time units",
    amount: (time) => [formatNumber(time), shop.unit].filter(Boolean).join(" "),

    /** The schedule that the plan shows, and what to call it. */
    shown(plan) {
      if (plan.chosen) {
        const schedule = find(plan.chosen);
        return { schedule, name: nameOf(schedule, plan) };
      }
      if (plan.follow_best || isLocked(plan)) {
        const schedule = bestFound(plan.beta);
        return { schedule, name: `Best found: ${nameOf(schedule, plan)}` };
      }
      const { schedule, name } = nearest(grid, plan);
      const wanted = cfdName(plan.alpha, plan.beta);
      return { schedule, name: name === wanted ? name : `${name}, until ${wanted} is ready` };
    },

    /** The changes to the plan that show a schedule: its weights if CFD made it. */
    choose(schedule, plan) {
      const points = grid.filter((point) => point.schedule === schedule);
      if (!points.length || plan.follow_best || isLocked(plan)) return { chosen: orderOf(schedule) };
      const even = points.filter((point) => point.alpha === point.beta);
      const { alpha, beta } = nearest(even.length ? even : points, plan);
      return { alpha, beta, linked: plan.linked && alpha === beta, chosen: null };
    },

    /** A schedule that is no worse on either objective and better on one, if there is any. */
    beating({ makespan, total_completion: total }, beta) {
      const noWorse = front.filter((one) => one.makespan <= makespan && one.total_completion <= total);
      const better = noWorse.filter((one) => one.makespan < makespan || one.total_completion < total);
      return better.length ? bestFound(beta, better) : null;
    },
  };
}
