import { element, menu } from "./dom.js";

/**
 * A question's form. Asking it for a value also declares the field, so one function gives both a form and its request.
 * A field takes `label`, `initial`, `hint`, `folded`, `optional`, and `pointer`: a pattern for the faults that it owns.
 */
export class Form {
  fields = [];

  /** `entries` holds what the user has typed or chosen, by field name, and outlasts the form. */
  constructor(entries, onReshape) {
    this.entries = entries;
    this.onReshape = onReshape;
  }

  text(name, field) {
    return this.#declare({ ...field, name, type: field.lines ? "lines" : "text" }).trim() || undefined;
  }

  number(name, field) {
    const text = this.#declare({ ...field, name, type: "number" });
    return text === "" ? undefined : Number(text);
  }

  /** Typed as a percentage of at least `least`, and returned as a fraction. */
  percent(name, field) {
    const value = this.number(name, { ...field, label: `${field.label} (%)`, isPercent: true });
    return value === undefined ? undefined : Number((value / 100).toPrecision(15));
  }

  /** `choices` are [value, label] pairs. The first is the default. */
  choice(name, field) {
    return this.#declare({ initial: field.choices[0][0], ...field, name, type: "choice" });
  }

  tick(name, field) {
    return this.#declare({ initial: false, ...field, name, type: "tick" });
  }

  /** Draws the fields that are folded away, or the others. */
  draw(folded) {
    return this.fields.filter(field => Boolean(field.folded) === folded).map(field => this.#drawField(field));
  }

  /** What is plainly wrong with the fields as they were drawn, as pairs of a field and a message. */
  check() {
    return this.fields.map(field => [field, faultOf(field)]).filter(([, message]) => message);
  }

  /** The field that a fault of the service belongs to, if there is one. */
  ownerOf(fault) {
    return this.fields.find(field => field.pointer?.test(fault.pointer));
  }

  #declare(field) {
    const entry = this.entries.get(field.name);
    const isUsable = entry !== undefined && (field.choices?.some(([value]) => value === entry) ?? true);
    field.value = isUsable ? entry : field.type === "tick" ? field.initial : String(field.initial ?? "");
    this.fields.push(field);
    return field.value;
  }

  #drawField(field) {
    const id = `field-${encodeURIComponent(field.name)}`;
    const input = ({ target }) => {
      this.entries.set(field.name, field.type === "tick" ? target.checked : target.value);
      if (field.type === "choice" || field.type === "tick") {
        this.onReshape();
      }
    };
    field.control = controlOf(field, { id, input, "aria-describedby": `${id}-hint ${id}-fault` });
    field.faults = element("p", { id: `${id}-fault`, class: "fault" });
    const label = element("label", { for: id }, field.label);
    return element(
      "div", { class: field.type === "tick" ? "field tick" : "field" },
      field.type === "tick" ? [field.control, label] : [label, field.control],
      field.hint && element("p", { id: `${id}-hint`, class: "note" }, field.hint),
      field.faults);
  }
}

function controlOf(field, attributes) {
  const placeholder = field.optional && "optional";
  switch (field.type) {
    case "choice":
      return menu(attributes, field.choices, field.value);
    case "tick":
      return element("input", { ...attributes, type: "checkbox", checked: field.value });
    case "lines":
      return element("textarea", { ...attributes, rows: 4, placeholder }, field.value);
    case "number":
      return element("input", { ...attributes, type: "number", step: "any", value: field.value, placeholder });
    default:
      return element("input", { ...attributes, type: "text", value: field.value, placeholder });
  }
}

function faultOf({ type, control, optional, isPercent, least, isWhole }) {
  if (type === "choice" || type === "tick") {
    return null;
  }
  if (control.validity.badInput) {
    return "This is not a number.";
  }
  if (control.value.trim() === "") {
    return optional ? null : "This is needed.";
  }
  const value = Number(control.value);
  if (value < least) {
    return `Give a percentage of ${least} or more, such as 95.`;
  }
  if (isPercent && !(value > 0 && value < 100)) {
    return "Give a percentage between 0 and 100.";
  }
  return isWhole && !Number.isSafeInteger(value) ? "Give a whole number." : null;
}
