import { conditionsOf, isComparable, isStress, levelChoices, levelOf } from "./condition-fields.js";
import { groupFields, termFields, useFields } from "./condition-fields.js";
import { bLifeField, extensions, familyField, knownShapeField, limitFields } from "./model-fields.js";
import { methodFields, modelFields, seedField, timed, unitField } from "./model-fields.js";
import { looksLikeStrength, strengthQuestion } from "./strength-question.js";

// A question `suits` some data. Its `declare` adds its fields to a form, and returns what makes the request's body.

const failuresOf = data => data.summary.failures + data.summary.intervals;
const hasStress = data => conditionsOf(data).some(isStress);
const hasRole = (data, role) => data.table.columns.some(column => column.role === role);

/** What every request for intervals on a life holds, but for its quantities. */
function lifetimeFields(form, context, { terms, separate }) {
  const limits = limitFields(form);
  const unit = unitField(form, context.data);
  const model = modelFields(form, context, { separate, hasTerms: terms !== undefined });
  const methods = methodFields(form, context.families, model);
  return { ...unit, ...model, terms, ...limits, ...methods };
}

function conditionFields(form, data) {
  if (!hasStress(data)) {
    return groupFields(form, data);
  }
  const terms = termFields(form, data);
  return { terms, at: useFields(form, data, terms) };
}

function declareLife(form, context) {
  const { data } = context;
  const { terms, at } = conditionFields(form, data);
  const probability = bLifeField(form);
  const time = form.number("mission", {
    label: timed(form, data, "Reliability at"), optional: true, pointer: /^\/quantities\/\d+\/time$/,
  });
  const quantities = [{ kind: "quantile", probability, at }];
  if (time !== undefined) {
    quantities.unshift({ kind: "reliability", time, at });
  }
  const shared = lifetimeFields(form, context, { terms });
  return () => ({ ...shared, quantities, sample: data.sample });
}

const life = {
  title: "How long will it last?",
  gives: "B-life, reliability and mean life, with limits",
  route: "lifetime/intervals",
  suits: data => !hasStress(data) && !looksLikeStrength(data),
  declare: declareLife,
};

const lifeInUse = {
  title: "What is the life at use conditions?",
  gives: "From a test at raised stress",
  route: "lifetime/intervals",
  suits: hasStress,
  declare: declareLife,
};

const comparison = {
  title: "Is one design better?",
  gives: "How many times as long it lasts",
  route: "lifetime/intervals",
  suits: data => conditionsOf(data).some(isComparable),
  declare(form, context) {
    const { data } = context;
    const groups = conditionsOf(data).filter(isComparable).sort((a, b) => isStress(a) - isStress(b));
    const variable = groups.length === 1 ? groups[0].variable : form.choice("compared", {
      label: "Compare by", choices: groups.map(each => [each.variable, each.variable]),
    });
    const compared = groups.find(each => each.variable === variable);
    const choices = levelChoices(compared);
    const first = form.choice("first", { label: "Compare", choices, initial: choices[1][0] });
    const second = form.choice("second", {
      label: "Against", choices: choices.filter(([level]) => level !== first), pointer: /\/versus/,
    });

    const terms = termFields(form, data, compared);
    const others = useFields(form, data, terms, compared);
    const [at, versus] = [first, second].map(choice => ({ ...others, [variable]: levelOf(compared, choice) }));
    const bLife = { kind: "quantile", probability: bLifeField(form) };
    const quantities = [{ ...bLife, at, versus }, { ...bLife, at }, { ...bLife, at: versus }];
    const shared = lifetimeFields(form, context, { terms, separate: false });
    const commonShape = terms.length > 1 ? undefined : form.tick("commonShape", {
      label: "The groups share one shape",
      hint: "The report checks this.",
      initial: true,
      folded: true,
      pointer: /^\/commonShape$/,
    });
    return () => ({ ...shared, commonShape, quantities, sample: data.sample });
  },
};

const modes = {
  title: "Which failure mode matters?",
  gives: "Each mode's share, and the life without it",
  route: "lifetime/intervals",
  suits: data => data.summary.modes?.length > 1,
  declare(form, context) {
    const { data } = context;
    const { terms, at } = conditionFields(form, data);
    const time = form.number("horizon", {
      label: timed(form, data, "Count failures up to"),
      hint: "Leave it empty for the whole life.",
      optional: true,
      pointer: /^\/quantities\/\d+\/time$/,
    });
    const bLife = { kind: "quantile", probability: bLifeField(form), at };
    const quantities = [
      ...data.summary.modes.map(mode => ({ kind: "mode-share", mode, time, at })),
      bLife,
      ...data.summary.modes.map(mode => ({ ...bLife, without: [mode] })),
    ];
    const shared = lifetimeFields(form, context, { terms, separate: true });
    return () => ({ ...shared, quantities, sample: data.sample });
  },
};

const forecast = {
  title: "How many will fail?",
  gives: "Among the units that are still working",
  route: "lifetime/intervals",
  suits: data => data.summary.suspensions > 0 && failuresOf(data) > 0,
  declare(form, context) {
    const { data } = context;
    const time = form.number("ahead", { label: timed(form, data, "Time ahead"), pointer: /^\/quantities\/0\/time$/ });
    const maxAge = form.number("maxAge", {
      label: timed(form, data, "Warranty ends at age"), optional: true, pointer: /\/maxAge$/,
    });
    const shared = lifetimeFields(form, context, { terms: termFields(form, data) });
    return () => ({ ...shared, quantities: [{ kind: "failure-count", time, maxAge }], sample: data.sample });
  },
};

const ranking = {
  title: "Which distribution fits?",
  gives: "A ranking, with tests of fit",
  route: "lifetime/fits",
  suits: data => failuresOf(data) > 1,
  declare(form, { data, families }) {
    const terms = termFields(form, data);
    const unit = unitField(form, data);
    const isExtended = !terms && form.tick("extended", {
      label: "Also try Weibull with extra parameters",
      hint: "A failure-free period, a limited population and a mixture.",
      folded: true,
    });
    const candidates = !isExtended ? undefined : [
      ...families.filter(family => !family.takesBaseline).map(family => ({ family: family.name })),
      ...extensions.map(([extension]) => ({ family: "weibull", extension })),
    ];
    const seed = seedField(form);
    return () => ({ ...unit, terms, candidates, ...seed, sample: data.sample });
  },
};

const plan = {
  title: "How large a test do I need?",
  gives: "To show a reliability. It needs no data",
  route: "lifetime/plans",
  needsNoData: true,
  suits: () => true,
  declare(form, { data, families }) {
    const time = form.number("claim", { label: timed(form, data, "Life to be shown"), pointer: /^\/time$/ });
    const target = form.percent("target", { label: "Reliability to be shown", initial: 90, pointer: /^\/target$/ });
    const level = form.percent("level", { label: "Confidence", initial: 95, least: 50, pointer: /^\/significance$/ });
    const expected = form.percent("expected", {
      label: "Reliability you expect", initial: 97, hint: "What you believe it really is.", pointer: /^\/expected$/,
    });
    const family = familyField(form, families);
    const fixed = knownShapeField(form, family, "plan.", {
      hint: "From experience: for Weibull, 1 for random failures and 2 to 4 for wear.", optional: false, folded: false,
    });
    const units = form.number("units", { label: "Units at hand", optional: true, isWhole: true, pointer: /^\/units$/ });
    const unit = unitField(form, data);
    const power = form.percent("power", {
      label: "Chance that a good product passes", initial: 80, folded: true, pointer: /^\/power$/,
    });
    const significance = Number((1 - level).toPrecision(12));
    return () => ({ ...unit, family: family.name, fixed, time, target, expected, significance, power, units });
  },
};

/** The questions that suit the data, the likeliest first. */
export function questionsFor(data) {
  if (data === null) {
    return [plan];
  }
  const likeliest = [
    looksLikeStrength(data) && strengthQuestion,
    (hasRole(data, "start") || hasRole(data, "shipped")) && forecast,
  ];
  const usual = [lifeInUse, comparison, modes, life, ranking, forecast, strengthQuestion, plan];
  return [...new Set([...likeliest, ...usual])].filter(question => question && question.suits(data));
}
