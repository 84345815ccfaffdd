// What each limit on changes costs, and picking one.

import { h } from "../dom.js";
import { act, state } from "../server.js";
import { button } from "../widgets.js";
import { tradeoffChart } from "./charts.js";

export function tradeoff({ results, isStale }) {
  const chosen = state.work.settings.max_changes;
  const choose = ({ limit }) => act("choose", { limit });
  return [
    tradeoffChart(results, chosen, choose),
    isStale && h("p.soft", {}, "The ward has been edited since, so these are out of date."),
    h("table.plain.figures", {},
      h("tr", {}, ["Limit", "Penalty", "Changes in all", ""].map((heading) => h(heading ? "th" : "td", { scope: heading && "col" }, heading))),
      results.map((result) => {
        const { limit, penalty, changes, status } = result;
        const props = { enabled: !isStale, "aria-label": `Use the limit of ${limit}`, "aria-pressed": limit === chosen };
        return h("tr", {},
          h("th", { scope: "row" }, limit),
          penalty === null
            ? h("td.soft", { colspan: 3 }, status === "infeasible" ? "no roster exists" : "none found in the time")
            : [h("td", {}, penalty), h("td", {}, changes), h("td", {}, button(limit === chosen ? "✓ Use" : "Use", () => choose(result), props))]);
      })),
  ];
}
