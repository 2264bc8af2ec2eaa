export const byId = id => document.getElementById(id);

/** Makes an element. A string among the children is always text, never markup; an absent child is left out. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      node.addEventListener(name, value);
    } else if (isPresent(value)) {
      node.setAttribute(name, value === true ? "" : value);
    }
  }
  fill(node, children);
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(isPresent));
}

export const button = (label, click) => element("button", { type: "button", click }, label);

/** A menu of [value, label] pairs. */
export const menu = (attributes, choices, chosen) =>
  element("select", attributes, choices.map(([value, label]) =>
    element("option", { value, selected: value === chosen }, label)));

/** Draws part of the page again, and gives the focus back to the control that had it. */
export function keepingFocus(draw) {
  const focused = document.activeElement?.id;
  draw();
  byId(focused)?.focus({ preventScroll: true });
}

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const isPresent = value => value !== undefined && value !== null && value !== false;
