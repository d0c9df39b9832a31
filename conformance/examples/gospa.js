// GOSPA with its split and assignment, as a program that speaks the candidate protocol.
//
//     gospa check --command "node gospa.js"

// Gives each row in turn its cheapest alternating path; a row without a partner costs cutOff.
function match(cost, m, cutOff) {
  const partner = cost.map(() => -1);
  const owner = Array(m).fill(-1);
  const price = Array(m).fill(0);
  for (let row = 0; row < cost.length; row++) {
    const reach = cost[row].map((w, j) => w + price[j]);
    const from = Array(m).fill(row);
    const done = Array(m).fill(false);
    let [leaver, end, best] = [row, -1, cutOff]; // the path may end by leaving a row unpaired
    for (;;) {
      let j = -1;
      for (let k = 0; k < m; k++) if (!done[k] && reach[k] < (j < 0 ? best : reach[j])) j = k;
      if (j < 0) break;
      if (owner[j] < 0) {
        [end, best] = [j, reach[j]];
        break;
      }
      done[j] = true;
      const i = owner[j];
      const base = reach[j] - cost[i][j] - price[j];
      if (base + cutOff < best) [leaver, best] = [i, base + cutOff];
      for (let k = 0; k < m; k++) {
        const via = base + cost[i][k] + price[k];
        if (!done[k] && via < reach[k]) [reach[k], from[k]] = [via, i];
      }
    }
    for (let j = 0; j < m; j++) if (done[j]) price[j] += best - reach[j];
    if (end < 0) [end, partner[leaver]] = [partner[leaver], -1];
    while (end >= 0) {
      const i = from[end];
      owner[end] = i;
      [partner[i], end] = [end, partner[i]];
    }
  }
  return partner.flatMap((j, i) => (j < 0 ? [] : [[i, j]]));
}

function gospa({ x, y, c, p, alpha }) {
  if (alpha !== 2) return { unsupported: "only alpha = 2 has a split" };
  const distance = (u, v) => Math.hypot(...u.map((value, k) => value - v[k]));
  const cost = x.map((u) => y.map((v) => distance(u, v) ** p));
  const pairs = match(cost, y.length, c ** p);
  const localisation = pairs.reduce((sum, [i, j]) => sum + cost[i][j], 0);
  const missed = (c ** p / 2) * (x.length - pairs.length);
  const spurious = (c ** p / 2) * (y.length - pairs.length);
  const total = localisation + missed + spurious;
  return { distance: total ** (1 / p), localisation, missed, false: spurious, pairs };
}

require("readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const request = JSON.parse(line);
    console.log(JSON.stringify({ id: request.id, ...gospa(request) }));
  });
