import { inPageWords } from "./advice.js";
import { button, byId, counted, element, fill, keepingFocus, menu } from "./dom.js";
import { asOfParts, labelOf, roles, suggestedColumns, withOptions, withRole } from "./roles.js";
import { looksLikeStrength } from "./strength-question.js";

const mostOffers = 8;

/** Shows how a file was read, or why it was not. `readAgain` takes the import options that the user then asks for. */
export function showReading(source, { options, data, refusal, taken = [] }, readAgain) {
  const { table, question } = data ?? refusal.problem;
  const add = added => readAgain(withOptions(options, added));
  const setRole = (column, role) => readAgain(withRole(options, column, role));
  const query = question && queryOf(question, add);
  const isBesideColumn = table?.columns.some(column => column.number === question?.column);
  const hadFocus = byId("reading").contains(document.activeElement);

  fill(byId("counts"), `${source.name}: ${data ? countsOf(data) : question ? "one thing is unclear." : "not read."}`);
  keepingFocus(() => fill(
    byId("reading"),
    !isBesideColumn && query,
    refusal && !question && faultsOf(refusal, add),
    table && tableOf(table, question?.column, query, setRole),
    question && element("p", { class: "note" }, inPageWords(refusal.faults[0].detail)),
    taken.map(column => element(
      "p", { class: "note" }, `Going by its words, “${nameOf(column)}” was taken as “${labelOf(column.suggested)}”.`)),
    data && data.read.rows.used > table.rows.length && element(
      "p", { class: "note" }, `Scroll for the first ${table.rows.length} of ${counted(data.read.rows.used, "row")}.`),
    data?.warnings.length > 0 && element(
      "ul", { class: "warnings" }, data.warnings.map(warning => element("li", {}, warning.message))),
    data && offersOf(suggestedColumns(options, table), setRole),
    !question && takesDate(options, data) && element(
      "p", { class: "actions" },
      element("span", { id: "as-of-text" }, "Failures are known up to"),
      dateControls("as-of-text", asOfParts(options.asOf).date, asOf => add({ asOf }))),
    refusal && Object.keys(options).length > 0 && element(
      "p", { class: "actions" }, button("Undo my choices", () => readAgain({})))));

  query?.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (hadFocus && document.activeElement === document.body) {
    byId("reading").querySelector(".query input, .query button, .scroll")?.focus();
  }
}

const nameOf = column => column.name || `Column ${column.number}`;

/** A date that was given can be changed, and a table of returns may end later than it seems to. */
const takesDate = (options, data) =>
  asOfParts(options.asOf).date !== undefined
  || Boolean(data?.read.columns.shipped && data.sample.timeUnit === "months");

function offersOf(columns, setRole) {
  const offer = column => button(
    `Use “${nameOf(column)}” as a ${labelOf(column.suggested).toLowerCase()}`,
    () => setRole(column.number, column.suggested));
  return columns.length > 0 && element("p", { class: "actions" }, columns.slice(0, mostOffers).map(offer));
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
  const controls = question.input === "date"
    ? dateControls("query-text", undefined, date => answer({ [question.option]: date }))
    : question.choices.map(choice => button(choice.label, () => answer(choice.options)));
  return element(
    "div", { class: "query", role: "group", "aria-labelledby": "query-text" },
    element("p", { id: "query-text", role: "alert" }, question.text),
    element("p", { class: "actions" }, controls),
    question.values && ticksOf(question, answer));
}

function dateControls(labelId, value, use) {
  const send = () => date.reportValidity() && use(date.value);
  const keydown = event => {
    if (event.key === "Enter") {
      event.preventDefault();
      send();
    }
  };
  const date = element("input", { type: "date", value, required: true, "aria-labelledby": labelId, keydown });
  return [date, button("Use this date", send)];
}

function ticksOf({ values, column }, answer) {
  const ticks = values.map(value => element("input", { type: "checkbox", value }));
  const send = () => {
    const failed = ticks.filter(tick => tick.checked).map(tick => tick.value);
    return failed.length > 0 ? answer({ status: String(column), failure: failed.join(",") }) : ticks[0].focus();
  };
  return element(
    "details", {},
    element("summary", {}, "Or tick the values that mean a failure"),
    ticks.map(tick => element("label", {}, tick, ` ${tick.value || "An empty cell"}`)),
    button("Use these", send));
}

function faultsOf(refusal, add) {
  const rows = new Set(refusal.faults.flatMap(fault => /^\/rows\/(\d+)/.exec(fault.pointer)?.[1] ?? []));
  const skip = [...rows].join(",");
  return element(
    "div", { class: "fault", role: "alert" },
    refusal.faults.map(fault => element("p", {}, inPageWords(fault.detail))),
    rows.size > 0 && button(rows.size === 1 ? `Leave out row ${skip}` : "Leave out these rows", () => add({ skip })));
}

function tableOf(table, askedColumn, query, setRole) {
  const heading = column => element(
    "th", { scope: "col" },
    element("label", { for: `role-${column.number}` }, nameOf(column)),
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
