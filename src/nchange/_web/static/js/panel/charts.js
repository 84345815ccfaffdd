// The two small drawings of the search.

import { h } from "../dom.js";

const WIDTH = 260;

/** A function that takes the least of the values to `from`, and the greatest to `to`. */
function scale(values, from, to) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (value) => from + (high > low ? (value - low) / (high - low) : 0.5) * (to - from);
}

/** The objective falling, and under it the bound rising, dashed. Early rosters are far worse, hence the logarithm. */
export function traceChart(trace) {
  const height = 64;
  const x = scale(trace.map(([seconds]) => seconds), 2, WIDTH - 2);
  const known = trace.flatMap(([, ...figures]) => figures).filter((figure) => figure !== null);
  const y = scale(known.map((figure) => Math.log1p(Math.max(0, figure))), height - 4, 4);
  const line = (which, tag) => {
    const points = trace.filter((point) => point[which] !== null);
    const steps = points.map((point, at) => `${at ? "H" : "M"}${x(point[0])}${at ? "V" : " "}${y(Math.log1p(Math.max(0, point[which])))}`);
    return h(tag, { d: steps.join("") });
  };
  return h("svg.chart", { viewBox: `0 0 ${WIDTH} ${height}`, "aria-hidden": true }, line(2, "path.bound"), line(1, "path"));
}

/** The penalty at each limit. The table under it says the same, and takes the keyboard. */
export function tradeoffChart(results, chosen, choose) {
  const [height, floor] = [140, 104];
  const planned = results.filter(({ penalty }) => penalty !== null);
  const x = scale(results.map(({ limit }) => limit), 22, WIDTH - 22);
  const y = scale(planned.map(({ penalty }) => penalty), floor - 12, 24);
  return h("svg.chart", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": "The penalty at each limit on changes" },
    h("path.axis", { d: `M0 ${floor}H${WIDTH}` }),
    h("path", { d: planned.map(({ limit, penalty }, at) => `${at ? "L" : "M"}${x(limit)} ${y(penalty)}`).join("") }),
    results.map(({ limit }) => h("text.soft", { x: x(limit), y: floor + 14 }, limit)),
    h("text.soft", { x: WIDTH / 2, y: height - 6 }, "Most changes for anyone"),
    planned.map((result) => h("g", { class: result.limit === chosen ? "chosen" : "", onclick: () => choose(result) },
      h("circle", { cx: x(result.limit), cy: y(result.penalty), r: 6 }),
      h("text", { x: x(result.limit), y: y(result.penalty) - 11 }, result.penalty))));
}
