import { callForJson } from "./api.js";
import { byId, element, fill } from "./dom.js";

const mostJobs = 10;
const storeName = "lifebound-titles";
const kinds = {
  "lifetime-intervals": "Life data analysis",
  "lifetime-fits": "Choice of a life model",
  "lifetime-studies": "Life test study",
  "lifetime-plans": "Demonstration test plan",
  "stress-strength-intervals": "Stress-strength analysis",
  "stress-strength-studies": "Stress-strength study",
  "stress-strength-comparisons": "Comparison of systems",
};

// The service's list has no titles, so the browser keeps those of the jobs that it started.
const storedTitles = () => JSON.parse(localStorage.getItem(storeName) ?? "[]");

export function rememberTitle(id, title) {
  localStorage.setItem(storeName, JSON.stringify([[id, title], ...storedTitles()].slice(0, 5 * mostJobs)));
}

export async function showRecentJobs(open) {
  // The list is a convenience: if it cannot be had, the old one stays.
  const list = await callForJson(`v1/jobs?limit=${mostJobs}`).catch(() => null);
  if (list === null) {
    return;
  }
  const titles = new Map(storedTitles());
  const item = job => {
    const click = event => {
      event.preventDefault();
      open(job.id);
    };
    const when = new Date(job.createdAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    return element(
      "li", {},
      element("a", { href: `?job=${job.id}`, click }, titles.get(job.id) ?? kinds[job.kind] ?? job.kind),
      element("span", { class: "note" }, job.status === "succeeded" ? when : `${job.status}, ${when}`));
  };
  fill(byId("recent"), list.jobs.map(item));
  byId("recent-step").hidden = list.jobs.length === 0;
}
