import { inPageWords } from "./advice.js";
import { call, callForJson, jobPath, Refusal, submit } from "./api.js";
import { byId, fill, save } from "./dom.js";
import { nextSteps } from "./next-steps.js";
import { rememberTitle, showRecentJobs } from "./recent-jobs.js";

const retryMs = 2000;
const requests = new Map();
let shownId = null;
let latestShowing = 0;

export function startAnswerStep() {
  byId("cancel").addEventListener("click", () => guarded(() => call(`${jobPath(shownId)}/cancel`, { method: "POST" })));

  // A plain link cannot carry the key, so the report's own links are fetched.
  byId("report").addEventListener("click", event => {
    const path = /v1\/jobs\/.+/.exec(event.target.closest("a")?.getAttribute("href") ?? "")?.[0];
    if (path) {
      event.preventDefault();
      download(path, path.split("/").length > 3 ? path.split("/").pop() : "result.json");
    }
  });
}

/** `earlierId` is the job whose report led to this one, and comes back if this one is canceled. */
export function showNewJob(job, request, earlierId) {
  requests.set(job.id, request);
  rememberTitle(job.id, request.body.title + (request.body.verify ? " (coverage check)" : ""));
  return showJob(job.id, earlierId);
}

/** Follows a job to its end and shows its report. The address then names the job, so that a reload keeps it. */
export function showJob(id, earlierId) {
  const showing = ++latestShowing;
  const isCurrent = () => showing === latestShowing;
  shownId = id;
  history.replaceState(null, "", `?job=${encodeURIComponent(id)}`);
  fill(byId("report"));
  fill(byId("next-steps"));
  showProgress({ status: "queued", progress: {} });
  byId("waiting").hidden = false;
  byId("answer-step").hidden = false;
  bringIntoView();

  return guarded(async () => {
    try {
      const job = await follow(id, isCurrent);
      const report = job?.status === "succeeded" ? await reportOf(id) : null;
      if (isCurrent() && earlierId && job.status === "canceled") {
        await showJob(earlierId);
      } else if (isCurrent()) {
        showEnding(job, report);
      }
    } finally {
      byId("waiting").hidden ||= isCurrent();
      showRecentJobs(showJob);
    }
  });
}

/** An old answer is put away when the data change, so that it is never read as theirs. */
export function hideAnswer() {
  latestShowing++;
  byId("answer-step").hidden = true;
  history.replaceState(null, "", location.pathname);
}

async function follow(id, isCurrent) {
  while (isCurrent()) {
    try {
      const job = await callForJson(jobPath(id), { headers: { Prefer: "wait=1" } });
      if (isCurrent()) {
        showProgress(job);
      }
      if (job.status !== "queued" && job.status !== "running") {
        return job;
      }
    } catch (error) {
      // A job outlives a restart of the service.
      if (![0, 429, 502, 503, 504].includes(error.status)) {
        throw error;
      }
      fill(byId("progress-text"), "The service does not answer. Trying again…");
      await new Promise(resume => setTimeout(resume, retryMs));
    }
  }
  return null;
}

function showProgress({ status, progress: { completed, total, secondsLeft } }) {
  const bar = byId("progress");
  byId("cancel").hidden = status !== "queued" && status !== "running";
  if (status !== "running" || !completed) {
    bar.removeAttribute("value");
    fill(byId("progress-text"), status === "succeeded" ? "Drawing the report…" : "Working…");
    return;
  }
  bar.value = completed / total;
  const left = secondsLeft < 90 ? `${Math.ceil(secondsLeft)} s` : `${Math.round(secondsLeft / 60)} min`;
  fill(byId("progress-text"), `${Math.floor(100 * bar.value)}% done${secondsLeft ? `, about ${left} left` : ""}.`);
}

/** The service has escaped all text in it, and the page's policy would run no script of it. */
async function reportOf(id) {
  const markup = await (await call(`${jobPath(id)}/report`)).text();
  return new DOMParser().parseFromString(markup, "text/html").querySelector("main");
}

function showEnding(job, report) {
  if (report === null) {
    const ending = job.error ? `The job failed. ${inPageWords(job.error.message)}` : "The job was canceled.";
    fill(byId("answer-fault"), ending);
    bringIntoView();
    return;
  }
  const ask = request => guarded(async () => showNewJob(await submit(request), request, job.id));
  fill(byId("next-steps"), nextSteps(job, requests.get(job.id), report, { ask, download }));
  fill(byId("report"), [...report.children]);
  bringIntoView();
}

function bringIntoView() {
  byId("answer-heading").focus({ preventScroll: true });
  byId("answer-step").scrollIntoView({ block: "start" });
}

function download(path, name) {
  return guarded(async () => save(await (await call(path)).blob(), `lifebound-${shownId.slice(0, 8)}-${name}`));
}

async function guarded(action) {
  fill(byId("answer-fault"));
  try {
    await action();
  } catch (error) {
    if (!(error instanceof Refusal)) {
      throw error;
    }
    fill(byId("answer-fault"), error.faults.map(fault => inPageWords(fault.detail)).join(" "));
  }
}
