// The fields for stresses and groups. A condition is the import's { variable, levels, temperature }.

const mostGroups = 12;
const designNames = /\b(designs?|groups?|supplier|vendor|version|variant|material|treatment)( id| name)?$/i;
const groupNames = /design|group|supplier|vendor|lot\b|batch|type|version|variant|material|plant|line\b/i;
const stressNames = new RegExp(
  "temp(?![lost])|°|celsius|kelvin|fahrenheit|volt|humid|stress|strain|\\bload|pressure|torque|vibration|speed|"
    + "\\b(kv|v|ma|amps?|rh|rpm|hz|[kmg]?pa|ksi|psi|bar|kn)\\b|^current\\s*($|[([])", "i");

/** Whether a column's name is reason enough to take it as a stress or a group without asking. */
export const namesCondition = name => stressNames.test(name.replaceAll("_", " ")) || designNames.test(name);

export const conditionsOf = data => data.summary.conditions ?? [];

const isNumeric = condition => condition.levels.every(level => typeof level === "number");

export const isStress = condition =>
  condition.levels.length > 1 && isNumeric(condition) && !groupNames.test(condition.variable);

export const isComparable = ({ levels, temperature }) =>
  levels.length > 1 && levels.length <= mostGroups && !temperature;

export const levelChoices = condition => condition.levels.map(level => [String(level), String(level)]);

export const levelOf = (condition, choice) => condition.levels.find(level => String(level) === choice);

function defaultRelation(condition) {
  if (!isStress(condition)) {
    return condition.levels.length > 1 && condition.levels.length <= mostGroups ? "category" : "";
  }
  return condition.temperature ? "arrhenius" : condition.levels.every(level => level > 0) ? "power" : "linear";
}

function relationsFor(condition) {
  const numeric = [
    ["arrhenius", "Arrhenius"],
    ["eyring", "Eyring"],
    ["power", "Inverse power law"],
    ["linear", "Exponential (log-linear)"],
  ];
  return [...(isNumeric(condition) ? numeric : []), ["category", "Separate groups"], ["", "Leave it out"]];
}

/** The model's terms. The `compared` condition is always a category. */
export function termFields(form, data, compared) {
  const terms = [];
  for (const condition of conditionsOf(data)) {
    const { variable, temperature } = condition;
    const index = terms.length;
    const relation = condition === compared ? "category" : form.choice(`relation.${variable}`, {
      label: `Effect of ${variable}`,
      choices: relationsFor(condition),
      initial: defaultRelation(condition),
      folded: !isStress(condition),
      pointer: { test: at => terms[index]?.variable === variable && `${at}/`.startsWith(`/terms/${index}/`) },
    });
    if (relation !== "") {
      const isThermal = relation === "arrhenius" || relation === "eyring";
      const unit = !isThermal ? undefined : form.choice(`unit.${variable}`, {
        label: `Unit of ${variable}`,
        choices: [["celsius", "°C"], ["kelvin", "K"], ["fahrenheit", "°F"]],
        initial: temperature ?? "celsius",
      });
      terms.push({ variable, relation, unit });
    }
  }
  return terms.length > 0 ? terms : undefined;
}

/** The terms and the conditions for a test with no stress: of all units together, or of one group. */
export function groupFields(form, data) {
  const chosen = conditionsOf(data).filter(each => each.levels.length > 1).map(condition => {
    const choices = [["", "All units together"], ...levelChoices(condition)];
    const field = { label: `For which ${condition.variable}`, choices, pointer: /^\/terms/ };
    return [condition.variable, levelOf(condition, form.choice(`group.${condition.variable}`, field))];
  }).filter(([, level]) => level !== undefined);
  const terms = chosen.map(([variable]) => ({ variable, relation: "category" }));
  return chosen.length > 0 ? { terms, at: Object.fromEntries(chosen) } : {};
}

/** The conditions at which the answer is wanted, but for the `compared` one. */
export function useFields(form, data, terms = [], compared) {
  const values = terms.filter(term => term.variable !== compared?.variable).map(({ variable, relation }) => {
    const condition = conditionsOf(data).find(each => each.variable === variable);
    const escaped = variable.replaceAll("~", "~0").replaceAll("/", "~1");
    const pointer = { test: at => at.startsWith("/quantities/") && at.endsWith(`/at/${escaped}`) };
    if (relation === "category") {
      const field = { label: `For which ${variable}`, choices: levelChoices(condition), pointer };
      return [variable, levelOf(condition, form.choice(`level.${variable}`, field))];
    }
    const hint = `Tested from ${Math.min(...condition.levels)} to ${Math.max(...condition.levels)}.`;
    return [variable, form.number(`use.${variable}`, { label: `${variable} in use`, hint, pointer })];
  });
  return values.length > 0 ? Object.fromEntries(values) : undefined;
}
