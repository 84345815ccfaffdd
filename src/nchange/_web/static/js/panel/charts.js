// The two small drawings of the search. Sizes are in the units of the SVG, about a pixel each.

import { h } from "../dom.js";

const WIDTH = 260;
const TRACE = { height: 64, margin: 4 };
const TRADEOFF = { height: 140, margin: 22, axis: 104, radius: 6, line: 14 };

/** The objective falling, and under it the bound rising, dashed. */
export function traceChart(trace) {
  const { height, margin } = TRACE;
  // The first rosters are far worse than the last, so the scale is logarithmic.
  const level = (value) => Math.log1p(Math.max(0, value));
  const values = trace.flatMap(({ objective, bound }) => [objective, bound]);
  const times = trace.map(({ seconds }) => seconds);
  const x = scale(times, margin, WIDTH - margin);
  const y = scale(values.filter((value) => value !== null).map(level), height - margin, margin);

  function stairs(field) {
    const known = trace.filter((point) => point[field] !== null);
    const points = known.map((point) => [x(point.seconds), y(level(point[field]))]);
    return points.map(([left, top], at) => (at ? `H${left}V${top}` : `M${left} ${top}`)).join("");
  }

  return h("svg.chart", { viewBox: `0 0 ${WIDTH} ${height}`, "aria-hidden": true }, [
    h("path.bound", { d: stairs("bound") }),
    h("path", { d: stairs("objective") }),
  ]);
}

/** The penalty at each limit. The table under it says the same, and takes the keyboard. */
export function tradeoffChart(results, chosen, choose) {
  const { height, margin, axis, radius, line } = TRADEOFF;
  const planned = results.filter(({ penalty }) => penalty !== null);
  const limits = results.map(({ limit }) => limit);
  const penalties = planned.map(({ penalty }) => penalty);
  const x = scale(limits, margin, WIDTH - margin);
  const y = scale(penalties, axis - line, margin);

  function point(result) {
    const [left, top] = [x(result.limit), y(result.penalty)];
    const props = { class: result.limit === chosen && "chosen", onclick: () => choose(result) };
    return h("g", props, [
      h("circle", { cx: left, cy: top, r: radius }),
      h("text", { x: left, y: top - 2 * radius }, result.penalty),
    ]);
  }

  const corners = planned.map(({ limit, penalty }) => `${x(limit)} ${y(penalty)}`);
  const label = "The penalty at each limit on changes";
  return h("svg.chart", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": label }, [
    h("path.axis", { d: `M0 ${axis}H${WIDTH}` }),
    h("path", { d: `M${corners.join("L")}` }),
    limits.map((limit) => h("text.soft", { x: x(limit), y: axis + line }, limit)),
    h("text.soft", { x: WIDTH / 2, y: axis + 2 * line }, "Most changes for anyone"),
    planned.map(point),
  ]);
}

/** A function that takes the least of the values to `from`, and the greatest to `to`. */
function scale(values, from, to) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (value) => from + (high > low ? (value - low) / (high - low) : 0.5) * (to - from);
}
