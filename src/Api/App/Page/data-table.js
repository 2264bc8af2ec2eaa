import { button, byId, counted, element, fill, keepingFocus, menu } from "./dom.js";
import { roles, withOptions, withRole } from "./roles.js";
import { looksLikeStrength } from "./strength-question.js";

/** Shows how a file was read, or why it was not. `readAgain` takes the import options that the user then asks for. */
export function showReading(source, { options, data, refusal }, readAgain) {
  const { table, question } = data ?? refusal.problem;
  const query = question && queryOf(question, added => readAgain(withOptions(options, added)));
  const isBesideColumn = table?.columns.some(column => column.number === question?.column);
  const hadFocus = byId("reading").contains(document.activeElement);

  fill(byId("counts"), `${source.name}: ${data ? countsOf(data) : question ? "one thing is unclear." : "not read."}`);
  keepingFocus(() => fill(
    byId("reading"),
    !isBesideColumn && query,
    refusal && !question && faultsOf(refusal, added => readAgain(withOptions(options, added))),
    table && tableOf(table, question?.column, query, (column, role) => readAgain(withRole(options, column, role))),
    data && data.read.rows.used > table.rows.length && element(
      "p", { class: "note" }, `Scroll for the first ${table.rows.length} of ${counted(data.read.rows.used, "row")}.`),
    data?.warnings.length > 0 && element(
      "ul", { class: "warnings" }, data.warnings.map(warning => element("li", {}, warning.message))),
    refusal && Object.keys(options).length > 0 && element(
      "p", { class: "actions" }, button("Undo my choices", () => readAgain({})))));

  query?.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (hadFocus && document.activeElement === document.body) {
    byId("reading").querySelector(".query input, .query button, .scroll")?.focus();
  }
}

function countsOf(data) {
  const { summary } = data;
  if (looksLikeStrength(data) && summary.intervals + summary.suspensions === 0) {
    return `${counted(summary.failures, "value")}.`;
  }
  const failures = counted(summary.failures + summary.intervals, "failure");
  const within = summary.intervals > 0 ? ` (${summary.intervals.toLocaleString("en")} known only to an interval)` : "";
  return `${failures}${within} and ${counted(summary.suspensions, "suspension")}.`;
}

function queryOf(question, answer) {
  const date = element("input", { type: "date", required: true, "aria-labelledby": "query-text" });
  const controls = question.input === "date"
    ? [date, button("Use this date", () => date.reportValidity() && answer({ [question.option]: date.value }))]
    : question.choices.map(choice => button(choice.label, () => answer(choice.options)));
  return element(
    "div", { class: "query", role: "group", "aria-labelledby": "query-text" },
    element("p", { id: "query-text", role: "alert" }, question.text),
    element("p", { class: "actions" }, controls));
}

function faultsOf(refusal, add) {
  const rows = new Set(refusal.faults.flatMap(fault => /^\/rows\/(\d+)/.exec(fault.pointer)?.[1] ?? []));
  const skip = [...rows].join(",");
  return element(
    "div", { class: "fault", role: "alert" },
    refusal.faults.map(fault => element("p", {}, fault.detail)),
    rows.size > 0 && button(rows.size === 1 ? `Leave out row ${skip}` : "Leave out these rows", () => add({ skip })));
}

function tableOf(table, askedColumn, query, setRole) {
  const heading = column => element(
    "th", { scope: "col" },
    element("label", { for: `role-${column.number}` }, column.name || `Column ${column.number}`),
    column.role === "returns"
      ? element("p", { class: "note" }, "Returns")
      : menu(
        { id: `role-${column.number}`, change: event => setRole(column.number, event.target.value) },
        roles,
        column.role ?? "ignore"),
    column.number === askedColumn && query);
  const isUnused = index => (table.columns[index]?.role ?? "ignore") === "ignore";
  const row = ({ number, cells }) => element(
    "tr", {},
    element("th", { scope: "row" }, String(number)),
    cells.map((cell, index) => element("td", { class: isUnused(index) && "unused" }, cell)));
  return element(
    "div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "The table as it was read" },
    element(
      "table", {},
      element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Row"), table.columns.map(heading))),
      element("tbody", {}, table.rows.map(row))));
}
