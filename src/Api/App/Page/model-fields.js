// The fields that several questions share. Each function declares some, and returns their part of the request.

export const extensions = [
  ["threshold", "A failure-free period"],
  ["limited-population", "Only some units can fail"],
  ["mixture", "A weak and a strong population"],
];

const estimators = [
  ["maximum-likelihood", "Maximum likelihood"],
  ["rank-regression", "Rank regression"],
  ["maximum-spacing", "Maximum spacing"],
];

const inWords = name => name[0].toUpperCase() + name.slice(1).replace(/(?<!^log)-/g, " ");

/** A label with the unit of the data's times, where that is known. */
export function timed(form, data, label) {
  const unit = form.entries.get("timeUnit")?.trim() || data?.sample.timeUnit;
  return unit ? `${label} (${unit})` : label;
}

export function unitField(form, data, label = "Unit of time") {
  const initial = data?.sample.timeUnit;
  return { timeUnit: form.text("timeUnit", { label, initial, optional: true, folded: Boolean(initial) }) };
}

export const bLifeField = form => form.percent("probability", {
  label: "Share failed",
  initial: 10,
  hint: "10 gives the B10 life.",
  pointer: /\/probability$/,
});

export function familyField(form, families, name = "family", field = {}) {
  const choices = families.filter(family => !family.takesBaseline).map(family => [family.name, inWords(family.name)]);
  const chosen = form.choice(name, {
    label: "Distribution", initial: "weibull", choices, folded: true, pointer: /^\/family$/, ...field,
  });
  return families.find(family => family.name === chosen);
}

export function knownShapeField(form, family, prefix = "", field = {}) {
  const shape = family.parameters.find(parameter => parameter.role === "shape")?.name;
  const value = shape && form.number(`${prefix}${family.name}.${shape}`, {
    label: `Known ${shape}`,
    hint: "From experience. It lets very few failures give an answer.",
    optional: true,
    folded: true,
    pointer: /^\/fixed/,
    ...field,
  });
  return value === undefined ? undefined : { [shape]: value };
}

/** The family, and what it is wrapped in. `separate` settles whether the modes are fitted apart. */
export function modelFields(form, { data, families }, { separate, hasTerms = false } = {}) {
  const family = familyField(form, families);
  const names = data.summary.modes ?? [];
  separate ??= names.length > 1 && form.tick("separate", {
    label: "Fit each failure mode by itself", initial: true, folded: true, pointer: /^\/modes$/,
  });
  if (separate) {
    const modes = names.map(name => [name, modeFields(form, family, name)]);
    return { family: family.name, modes: Object.fromEntries(modes) };
  }

  const failures = data.summary.failures + data.summary.intervals;
  const fixed = knownShapeField(form, family, "", { folded: failures > 1, optional: failures > 0 });
  const extension = !hasTerms && form.choice("extension", {
    label: "Extra parameter", choices: [["", "None"], ...extensions], folded: true, pointer: /^\/extension$/,
  });
  return { family: family.name, fixed, extension: extension || undefined };
}

function modeFields(form, family, name) {
  const path = `/modes/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`;
  const pointer = { test: at => at === path || at.startsWith(`${path}/`) };
  return { fixed: knownShapeField(form, family, `${name}.`, { label: `Known shape of ${name}`, hint: null, pointer }) };
}

export function limitFields(form) {
  const level = form.percent("level", { label: "Confidence", initial: 95, least: 50, pointer: /^\/levels/ });
  const side = form.choice("side", {
    label: "Limits",
    choices: [["two-sided", "Both"], ["lower", "Lower only"], ["upper", "Upper only"]],
    pointer: /^\/side$/,
  });
  return { levels: [level], side };
}

export const seedField = form => ({
  seed: form.number("seed", { label: "Seed", initial: 1, isWhole: true, folded: true, pointer: /^\/seed$/ }),
});

/** `model` is the one that takes priors, if any does. */
export function methodFields(form, families, model) {
  const names = new Set(families.flatMap(family => family.methods).flatMap(each => each.methods));
  names.delete("auto");
  const method = form.choice("method", {
    label: "Method for the limits",
    choices: [["auto", "Automatic"], ...[...names].map(name => [name, inWords(name)])],
    folded: true,
    pointer: /^\/methods/,
  });
  const estimator = form.choice("estimator", {
    label: "Estimator", choices: estimators, folded: true, pointer: /^\/estimator$/,
  });
  const family = method.startsWith("bayes") && families.find(each => each.name === model?.family);
  const priors = family ? priorFields(form, family) : undefined;
  return { methods: [method], estimator, priors, ...seedField(form) };
}

function priorFields(form, family) {
  const priors = family.parameters.map(({ name, isLocation }) => {
    const parts = (isLocation ? ["mean", "sd"] : ["shape", "rate"]).map(part => [
      part,
      form.number(`prior.${family.name}.${name}.${part}`, {
        label: `${isLocation ? "Normal" : "Gamma"} prior of ${name}: ${part}`,
        optional: true,
        folded: true,
        pointer: new RegExp(`^/priors/${name}(/${part})?$`),
      }),
    ]);
    return parts.some(([, value]) => value !== undefined) ? [[name, Object.fromEntries(parts)]] : [];
  });
  return Object.fromEntries(priors.flat());
}
