// A role's name is also the import option that gives it to a column.

export const roles = [
  ["ignore", "Not used"],
  ["time", "Time, age or value"],
  ["status", "Failed or still working"],
  ["count", "Number of units"],
  ["from", "Last seen working"],
  ["to", "First seen failed"],
  ["at", "Stress or group"],
  ["mode", "Failure mode"],
  ["entry", "Age when observation began"],
  ["until", "Age when observation would have ended"],
  ["start", "In-service date"],
  ["end", "Failure date"],
  ["asOf", "Date last seen working"],
  ["failures", "Failures"],
  ["suspensions", "Suspensions"],
  ["group", "Separate test of one population"],
  ["removals", "Units withdrawn at each failure"],
  ["tested", "Units checked once"],
  ["shipped", "Units shipped"],
];

export const labelOf = role => roles.find(([name]) => name === role)?.[1];

const takesSeveral = name => name === "at" || name === "ignore";

/** The option asOf holds a column's number, a date, or both. */
export function asOfParts(asOf = "") {
  const parts = asOf.split(",").filter(Boolean);
  return { column: parts.findLast(part => !part.includes("-")), date: parts.findLast(part => part.includes("-")) };
}

/** The options with one column given a role, and taken out of any other. */
export function withRole(options, column, role) {
  const changed = { ...options };
  for (const [name] of roles.filter(([name]) => name in options)) {
    const others = options[name].split(",").filter(number => number !== String(column));
    changed[name] = others.join(",");
    if (others.length === 0) {
      delete changed[name];
    }
  }
  // What meant a failure in one status column says nothing of another.
  if (role === "status" || changed.status !== options.status) {
    delete changed.failure;
  }
  return withOptions(changed, { [role]: String(column) });
}

export function withOptions(options, added) {
  const merged = { ...options };
  for (const [name, value] of Object.entries(added)) {
    const appends = (takesSeveral(name) || name === "skip" || name === "asOf") && name in options;
    merged[name] = appends ? `${options[name]},${value}` : value;
  }
  if (merged.asOf) {
    merged.asOf = Object.values(asOfParts(merged.asOf)).filter(Boolean).join(",");
  }
  return merged;
}

/** The columns that the import suggests as a stress, a group or a mode, and that the user has given no role. */
export function suggestedColumns(options, table) {
  const named = roles.flatMap(([name]) => options[name]?.split(",") ?? []);
  return table.columns.filter(column =>
    (column.suggested === "at" || column.suggested === "mode") && !named.includes(String(column.number)));
}
