import { inPageWords } from "./advice.js";
import { Refusal, submit } from "./api.js";
import { byId, element, fill, keepingFocus } from "./dom.js";
import { Form } from "./form.js";
import { questionsFor } from "./questions.js";

const entries = new Map();
let families;
let data = null;
let question;
let isChosenByUser = false;
let form;
let announce;

/** Calls back with each job that the service accepts, and the request that made it. */
export function startQuestionStep(knownFamilies, onJob) {
  families = knownFamilies;
  announce = onJob;
  byId("question-step").addEventListener("submit", event => {
    event.preventDefault();
    ask();
  });
  offerQuestions(null);
}

export function offerQuestions(newData) {
  if (newData?.source !== data?.source) {
    // A time or a known shape that suited the last file would quietly spoil the answer for this one.
    entries.clear();
    isChosenByUser = false;
  }
  data = newData;
  const offered = questionsFor(data);
  question = isChosenByUser && offered.includes(question) ? question : data ? offered[0] : undefined;
  byId("more-questions").hidden = data !== null;
  fill(byId("questions"), offered.map(each => element(
    "label", {},
    element("input", { type: "radio", name: "question", checked: each === question, change: () => choose(each) }),
    element("b", {}, each.title),
    element("span", { class: "note" }, each.gives))));
  drawForm();
}

function choose(chosen) {
  question = chosen;
  isChosenByUser = true;
  drawForm();
}

/** Runs the question on the entries: that declares its fields, and gives what makes its request. */
function declare() {
  const declared = new Form(entries, () => keepingFocus(drawForm));
  const makeBody = question?.declare(declared, { data, families });
  const title = declared.text("title", { label: "Title of the report", optional: true, folded: true });
  return { declared, makeBody, title };
}

function drawForm() {
  form = declare().declared;
  fill(byId("fields"), form.draw(false));
  fill(byId("folded-fields"), form.draw(true));
  fill(byId("form-faults"));
  byId("fold").hidden = !question;
  byId("ask").hidden = !question;
}

async function ask() {
  if (showFaults(form.check())) {
    return;
  }
  const { makeBody, title } = declare();
  const { route, title: heading, needsNoData } = question;
  const labels = { title: title ?? (needsNoData ? heading : `${data.source.name}: ${heading}`) };
  byId("ask").disabled = true;
  try {
    const request = { route, body: { ...labels, ...await makeBody() } };
    announce(await submit(request), request);
  } catch (error) {
    if (!(error instanceof Refusal)) {
      throw error;
    }
    showFaults(error.faults.map(fault => [form.ownerOf(fault), inPageWords(fault.detail)]));
  } finally {
    byId("ask").disabled = false;
  }
}

/** Puts each message beside its field, or above the button if it has none. Tells whether there were any. */
function showFaults(faults) {
  const messagesOf = owner => [...new Set(faults.filter(([field]) => field === owner).map(([, message]) => message))];
  for (const field of form.fields) {
    const messages = messagesOf(field);
    fill(field.faults, messages.join(" "));
    field.control.setAttribute("aria-invalid", messages.length > 0);
    byId("fold").open ||= Boolean(field.folded) && messages.length > 0;
  }
  fill(byId("form-faults"), messagesOf(undefined).map(message => element("p", {}, message)));
  if (faults.length > 0) {
    (faults[0][0]?.control ?? byId("form-faults")).focus();
  }
  return faults.length > 0;
}
