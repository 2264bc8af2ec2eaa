import { inPageWords } from "./advice.js";
import { call, importSample, Refusal } from "./api.js";
import { namesCondition } from "./condition-fields.js";
import { showReading } from "./data-table.js";
import { button, byId, fill } from "./dom.js";
import { suggestedColumns, withRole } from "./roles.js";
import { namesSides, sideBySideOptions } from "./strength-question.js";

const examples = [
  ["Pump test", "pumps.csv"],
  ["Hot test", "temperatures.csv"],
  ["Two designs", "two-designs.csv"],
  ["Failure modes", "failure-modes.csv"],
  ["Fleet with dates", "fleet-dates.csv"],
  ["Warranty returns", "nevada-chart.csv"],
  ["Strength and load", "strength-and-load.csv"],
  ["Unclear status", "censor-flag.csv"],
];
const typingPauseMs = 500;

let latestReading = 0;
let announce;

/** Calls back with each import, joined to its `source` and `options`; or with null while there is none. */
export function startDataStep(onData) {
  announce = onData;
  byId("examples").append(...examples.map(([label, name]) => button(label, () => loadExample(name))));
  byId("file").addEventListener("change", event => loadFile(event.target.files[0]));

  let pause;
  byId("cells").addEventListener("input", ({ target, inputType }) => {
    clearTimeout(pause);
    pause = setTimeout(() => loadCells(target.value), inputType === "insertFromPaste" ? 0 : typingPauseMs);
  });

  // A file dropped beside the box would otherwise replace the page.
  const hasFiles = event => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", event => {
    if (hasFiles(event)) {
      event.preventDefault();
      document.body.classList.add("dragging");
    }
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  document.addEventListener("drop", event => {
    if (hasFiles(event)) {
      event.preventDefault();
      document.body.classList.remove("dragging");
      loadFile(event.dataTransfer.files[0]);
    }
  });
}

function loadExample(name) {
  byId("cells").value = "";
  return read({ name, content: call(`app/${name}`).then(response => response.blob()) }, {});
}

function loadFile(file) {
  if (!file) {
    return;
  }
  // The bytes are copied, since a browser will not read a file again once it has changed on disk.
  const content = file.arrayBuffer().catch(() => {
    throw new Refusal(0, { detail: "The browser could not read that. Choose a single file, not a folder." });
  });
  byId("cells").value = "";
  byId("file").value = "";
  read({ name: file.name, content }, {});
}

function loadCells(text) {
  if (text.trim() !== "") {
    return read({ name: "Pasted cells", content: text }, {});
  }
  latestReading++;
  fill(byId("counts"));
  fill(byId("reading"));
  announce(null);
}

async function read(source, given) {
  const reading = ++latestReading;
  fill(byId("counts"), `Reading ${source.name}…`);
  byId("ask").disabled = true;

  let outcome = await attempt(source, given);
  const taken = outcome.data ? plainSuggestions(given, outcome.data.table) : [];
  const fuller = outcome.data
    ? taken.length > 0 && taken.reduce((held, column) => withRole(held, column.number, column.suggested), given)
    : Object.keys(given).length === 0 && sideBySideOptions(outcome.refusal.problem);
  if (fuller) {
    const second = await attempt(source, fuller);
    outcome = second.data ? { ...second, taken } : outcome;
  }
  if (reading === latestReading) {
    showReading(source, outcome, options => read(source, options));
    byId("ask").disabled = false;
    announce(outcome.data ? { ...outcome.data, source, options: outcome.options } : null);
  }
}

/** The import suggests a mode only by its name, but a stress or a group for any column that it cannot place. */
function plainSuggestions(options, table) {
  const cellsOf = column => table.rows.map(row => row.cells[column.number - 1]);
  return suggestedColumns(options, table).filter(column =>
    column.suggested === "mode" || namesCondition(column.name) || namesSides(cellsOf(column)));
}

async function attempt(source, options) {
  try {
    const data = await importSample(await source.content, options);
    for (const warning of [...data.warnings, ...data.sample.warnings ?? []]) {
      warning.message = inPageWords(warning.message);
    }
    return { options, data };
  } catch (error) {
    if (!(error instanceof Refusal)) {
      throw error;
    }
    return { options, refusal: error };
  }
}
