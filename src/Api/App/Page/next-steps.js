import { addressOf, hasKey, jobPath } from "./api.js";
import { button, element, save } from "./dom.js";
import { extensions } from "./model-fields.js";

const longestShownBody = 20_000;

/** What can be done with an answer. `request` is absent for a job that this page did not start. */
export function nextSteps(job, request, report, { ask, download }) {
  const path = jobPath(job.id);
  const canVerify = request?.route.endsWith("/intervals") && !request.body.verify && job.result.fit?.failures !== 0;
  const verify = () => ask({ ...request, body: { ...request.body, verify: {} } });
  const isPoor = report.querySelector(".poor-fit") !== null
    || job.result.warnings?.some(warning => warning.code === "poor-fit");
  return [
    element(
      "p", { class: "actions" },
      canVerify && button("Check the coverage on my design", verify),
      button("Print", () => print()),
      button("Save the report", () => download(`${path}/report`, "report.html")),
      button("Save the table", () => download(`${path}/result.csv`, "result.csv")),
      job.result.forecast && button("Save the forecast", () => download(`${path}/forecast.csv`, "forecast.csv"))),
    request && curlOf(request),
    request && isPoor && extensionOffer(job, request, ask),
  ];
}

function extensionOffer(job, { route, body }, ask) {
  if (!route.startsWith("lifetime/") || body.terms || body.modes || body.extension || body.candidates) {
    return null;
  }
  const { title, timeUnit, sample, fixed, family = "weibull" } = body;
  const isRanking = route === "lifetime/fits";
  const plain = isRanking ? job.result.fits.slice(0, 3).map(fit => ({ family: fit.family })) : [{ family, fixed }];
  const candidates = [...plain, ...extensions.map(([extension]) => ({ family, extension }))];
  const refit = extension => ask({ route, body: { ...body, extension, methods: ["auto"], verify: undefined } });
  return element(
    "div", { class: "offer" },
    element("p", {}, "The plain distribution fits these data poorly. One of these may explain the bend in its plot."),
    element(
      "p", { class: "actions" },
      !isRanking && extensions.map(([extension, label]) => button(label, () => refit(extension))),
      button(
        isRanking ? "Try a failure-free period, a limited population and a mixture" : "Compare all three",
        () => ask({ route: "lifetime/fits", body: { title, timeUnit, candidates, sample } }))));
}

function curlOf({ route, body }) {
  const json = JSON.stringify(body);
  const isLong = json.length > longestShownBody;
  const command = [
    `curl -s '${addressOf(`v1/${route}`)}' -H 'Content-Type: application/json' -H 'Prefer: wait=60'`,
    hasKey() ? ' -H "Authorization: Bearer $LIFEBOUND_KEY"' : "",
    isLong ? " -d @request.json" : ` -d @- <<'JSON'\n${json}\nJSON`,
  ].join("");
  return element(
    "details", {},
    element("summary", {}, "The request as curl"),
    element("pre", { id: "curl", tabindex: 0 }, command),
    button("Save request.json", () => save(new Blob([json], { type: "application/json" }), "request.json")));
}
