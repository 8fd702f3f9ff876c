// Statistics of a schedule's simulated runs. They are here so that pinning works in an export too.

const average = (values) => values.reduce((sum, value) => sum + value) / values.length;

function decodedRuns(schedule) {
  if (!schedule.decoded) {
    const values = [
      ...new Float64Array(Uint8Array.from(atob(schedule.runs), (byte) => byte.charCodeAt(0)).buffer),
    ];
    schedule.decoded = { makespan: values.splice(0, values.length / 2), mean_flow_time: values };
  }
  return schedule.decoded;
}

/** 0 at the best and 100 at the worst of the paper's methods, on the planned times. */
function deviationsOfRuns(schedule, key, paper) {
  const planned = paper.map((one) => one[key]);
  const [best, worst] = [Math.min(...planned), Math.max(...planned)];
  return decodedRuns(schedule)[key].map((value) =>
    worst > best ? (100 * (value - best)) / (worst - best) : 0,
  );
}

/** The mean and the range of each subgroup of runs, for the plan's measure. */
export function subgroupsOf(schedule, { charted, pinned_beta: beta }, { paper, subgroup: { size } }) {
  let values = decodedRuns(schedule)[charted];
  if (charted === "trade_off") {
    const flow = deviationsOfRuns(schedule, "mean_flow_time", paper);
    values = deviationsOfRuns(schedule, "makespan", paper).map(
      (finish, run) => beta * finish + (1 - beta) * flow[run],
    );
  }
  const groups = Array.from({ length: values.length / size }, (_, k) =>
    values.slice(k * size, (k + 1) * size),
  );
  return {
    means: groups.map(average),
    ranges: groups.map((group) => Math.max(...group) - Math.min(...group)),
  };
}

/** The limits of analysis/control.py, with σ = R-bar/d2. */
export function limitsOf({ means, ranges }, { size, d2, d3 }) {
  const [center, spread] = [average(means), average(ranges)];
  const sigma = spread / d2;
  // Without noise the limits have no width, and rounding alone would cross them.
  const half = Math.max((3 * sigma) / Math.sqrt(size), Math.abs(center) * 1e-12);
  return {
    means: { center, lcl: center - half, ucl: center + half },
    ranges: { center: spread, lcl: Math.max(spread - 3 * d3 * sigma, 0), ucl: spread + 3 * d3 * sigma },
  };
}

/** Interpolated between runs, as numpy's default is. */
export function finishPercentile(schedule, share) {
  const sorted = decodedRuns(schedule).makespan.toSorted((a, b) => a - b);
  const rank = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below + (above - below) * (rank % 1);
}

export function chanceOfMeeting(schedule, deadline) {
  return average(decodedRuns(schedule).makespan.map((finish) => Number(finish <= deadline)));
}
