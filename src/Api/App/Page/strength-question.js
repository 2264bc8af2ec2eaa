import { importSample, Refusal } from "./api.js";
import { conditionsOf, isComparable } from "./condition-fields.js";
import { familyField, limitFields, methodFields, unitField } from "./model-fields.js";

const strengthNames = /strength|capacity|resistance/i;
const stressNames = /stress|load|demand/i;
const timeUnits = /^(sec|min|hour|hr|h$|day|week|month|year|cycle|mile|km|kilomet|rev)/i;

/** Whether the values are named as strengths: by their heading, or by a group's name. */
export function looksLikeStrength(data) {
  const headings = data.table.columns.filter(column => column.role === "time").map(column => column.name);
  return [...headings, ...conditionsOf(data).flatMap(each => each.levels)].some(name => strengthNames.test(name));
}

/** Whether a column's cells say which rows are strengths and which are stresses. */
export const namesSides = cells => cells.every(cell => strengthNames.test(cell) || stressNames.test(cell));

/** The import options for strengths and stresses side by side, where the import cannot tell which is "the time". */
export function sideBySideOptions({ question, table }) {
  const named = names => table?.columns.find(column => names.test(column.name));
  const [strength, stress] = [named(strengthNames), named(stressNames)];
  return question?.option === "time" && strength && stress && strength !== stress
    ? { time: String(strength.number), ignore: String(stress.number) }
    : null;
}

export const strengthQuestion = {
  title: "Will strength beat stress?",
  gives: "The chance that a part withstands its load",
  route: "stress-strength/intervals",
  suits: data => looksLikeStrength(data) || !(data.summary.modes || timeUnits.test(data.sample.timeUnit ?? "")),
  declare(form, { data, families }) {
    const sources = sourcesOf(data);
    const strengthSource = sources.find(source => strengthNames.test(source.label)) ?? sources[0];
    const stressSource = sources.find(source => source !== strengthSource && stressNames.test(source.label));
    const strength = sideFields(form, families, "strength", "Strengths", sources, strengthSource);
    const stress = sideFields(form, families, "stress", "Stresses", sources, stressSource);
    const limits = limitFields(form);
    const unit = unitField(form, data, "Unit of the values");
    const count = (name, label) =>
      form.number(name, { label, initial: 1, isWhole: true, folded: true, pointer: new RegExp(`^/system/${name}`) });
    const system = { components: count("components", "Like components"), required: count("required", "Must hold") };
    const methods = methodFields(form, families);
    return async () => ({ ...unit, system, ...limits, ...methods, strength: await strength(), stress: await stress() });
  },
};

/** The parts of a file that can be one side's values: the whole, each group, and each other column of numbers. */
function sourcesOf(data) {
  const { table, sample, source, options } = data;
  const nameOf = column => column.name || `Column ${column.number}`;
  const main = table.columns.find(column => column.role === "time");
  const whole = { label: main ? nameOf(main) : "The data above", load: () => partOf(sample, () => true) };

  const groups = conditionsOf(data).filter(isComparable).flatMap(({ variable, levels }) => levels
    .filter(level => typeof level === "string")
    .map(level => ({ label: `Rows of ${level}`, load: () => partOf(sample, at => at[variable] === level) })));

  const holdsNumbers = index => table.rows.some(row => /^\s*[-+]?[\d.,]+(e[-+]?\d+)?\s*$/i.test(row.cells[index]));
  const isFree = column => !column.role || column.role === "ignore" || column.role === "at";
  const columns = table.columns.filter((column, index) => isFree(column) && holdsNumbers(index)).map(column => {
    const { sheet, header, separator, decimal, encoding } = options;
    const ignore = table.columns.filter(other => other !== column).map(other => other.number).join(",");
    const alone = Object.entries({ sheet, header, separator, decimal, encoding, time: column.number, ignore })
      .filter(([, value]) => value !== undefined);
    return { label: nameOf(column), load: async () => (await importSample(await source.content, alone)).sample };
  });
  return [...groups, whole, ...columns];
}

/** The units whose conditions pass a test, without those conditions. */
function partOf(sample, passes) {
  const { groups = [sample], timeUnit, warnings } = sample;
  const parts = groups.flatMap(({ at, records, timeUnit: _, warnings: __, ...lists }) => {
    if (!records) {
      return passes(at ?? {}) ? [lists] : [];
    }
    const kept = records.filter(record => passes({ ...at, ...record.at }));
    return kept.length > 0 ? [{ ...lists, records: kept.map(record => ({ ...record, at: undefined })) }] : [];
  });
  return { ...(parts.length === 1 ? parts[0] : { groups: parts }), timeUnit, warnings };
}

function sideFields(form, families, side, label, sources, likeliest) {
  const pointer = new RegExp(`^/${side}(/sample|$)`);
  const choices = [...sources.map((source, index) => [String(index), source.label]), ["typed", "Other values…"]];
  const initial = likeliest ? String(sources.indexOf(likeliest)) : "typed";
  const chosen = form.choice(`${side}.source`, { label, choices, initial, pointer });
  const typed = chosen === "typed" && form.text(`${side}.values`, {
    label: `Values of ${side}`, hint: "Paste them, one on each line.", lines: true,
  });
  const family = familyField(form, families, `${side}.family`, {
    label: `Distribution of ${side}`, folded: false, pointer: new RegExp(`^/${side}/family`),
  });
  return async () => {
    try {
      return { family: family.name, sample: typed ? (await importSample(typed)).sample : await sources[chosen].load() };
    } catch (error) {
      if (!(error instanceof Refusal)) {
        throw error;
      }
      const errors = error.faults.map(({ detail }) => ({ pointer: `/${side}/sample`, detail }));
      throw new Refusal(error.status, { errors });
    }
  };
}
