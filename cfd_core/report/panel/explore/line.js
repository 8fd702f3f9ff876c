// The single line's recurrence, so that Python need send only sequences.

/** When each operation ends, in ticks, by position and stage. */
export function endTicks(shop, order) {
  let row = shop.stages.map(() => 0);
  return order.map((job) => {
    let ready = 0;
    row = row.map((free, stage) => (ready = Math.max(ready, free) + shop.ticks[job][stage]));
    return row;
  });
}

/** The two objectives of an order made by hand, ahead of Python's fuller answer. */
export function objectivesOf(shop, order) {
  const finishes = endTicks(shop, order).map((row) => row.at(-1));
  const total = finishes.reduce((sum, finish) => sum + finish) / shop.scale;
  return {
    makespan: finishes.at(-1) / shop.scale,
    total_completion: total,
    mean_flow_time: total / order.length,
  };
}

/** One chain of operations without slack from start to finish, as position × stages + stage. */
export function criticalPath(ends) {
  const stages = ends[0].length;
  const path = new Set();
  for (let position = ends.length - 1, stage = stages - 1; position >= 0;) {
    path.add(position * stages + stage);
    if (stage > 0 && (position === 0 || ends[position][stage - 1] > ends[position - 1][stage])) stage--;
    else position--;
  }
  return path;
}
