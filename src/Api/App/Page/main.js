import { hideAnswer, showJob, showNewJob, startAnswerStep } from "./answer-step.js";
import { access, callForJson, Refusal, setKey } from "./api.js";
import { startDataStep } from "./data-step.js";
import { byId, fill } from "./dom.js";
import { offerQuestions, startQuestionStep } from "./question-step.js";
import { showRecentJobs } from "./recent-jobs.js";

let hasStarted = false;

access.addEventListener("key-needed", () => {
  byId("sign-in").hidden = false;
  byId("key").focus();
});

byId("sign-in").addEventListener("submit", async event => {
  event.preventDefault();
  const key = byId("key").value.trim();
  // A header cannot carry other characters.
  const canBeSent = /^[ -~]+$/.test(key);
  if (canBeSent) {
    setKey(key);
  }
  const isKnown = canBeSent && await connect();
  fill(byId("key-fault"), !isKnown && "That key was not accepted.");
  byId("key").value = "";
});

connect();

/** Tells whether the service let the page in. */
async function connect() {
  try {
    const { families } = await callForJson("v1/families");
    fill(byId("service-fault"));
    byId("sign-in").hidden = true;
    if (!hasStarted) {
      start(families);
    }
    showRecentJobs(showJob);
    return true;
  } catch (error) {
    if (!(error instanceof Refusal)) {
      throw error;
    }
    fill(byId("service-fault"), error.status !== 401 && error.message);
    return false;
  }
}

function start(families) {
  hasStarted = true;
  startDataStep(data => {
    hideAnswer();
    offerQuestions(data);
  });
  startQuestionStep(families, showNewJob);
  startAnswerStep();
  byId("steps").hidden = false;

  const job = new URLSearchParams(location.search).get("job");
  if (/^[0-9a-f]{32}$/.test(job)) {
    showJob(job);
  }
}
