// usage: node example.js URL KEY
import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { paths } from "./lifebound.js";

const [baseUrl, key] = process.argv.slice(2);
const client = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });

const failures = [31, 58, 77, 90, 124];
const accepted = await client.POST("/v1/lifetime/intervals", {
  body: { family: "exponential", sample: { failures }, quantities: [{ kind: "mean" }] },
});
assert.ok(accepted.data, JSON.stringify(accepted.error));

// The test of its kind gives the job's result its type.
const { data: job } = await client.GET("/v1/jobs/{id}", {
  params: { path: { id: accepted.data.id }, header: { Prefer: "wait=50" } },
});
assert.ok(job?.kind === "lifetime-intervals" && job.result, JSON.stringify(job));
const [row] = job.result.intervals;

// Twice the total time over the mean life is chi-squared on 10 degrees of freedom, whose 97.5% and 2.5% points these are.
const total = failures.reduce((sum, time) => sum + time);
assert.ok(Math.abs(row.lower! / ((2 * total) / 20.483) - 1) < 1e-3, `lower limit ${row.lower}`);
assert.ok(Math.abs(row.upper! / ((2 * total) / 3.247) - 1) < 1e-3, `upper limit ${row.upper}`);

const simulated = await client.POST("/v1/samples/simulate", {
  body: { family: "exponential", parameters: { rate: 0.1 }, design: { cells: [{ scheme: "complete", units: 3 }] } },
});
assert.equal(simulated.data?.sample.groups?.[0].failures?.length, 3);

const refused = await client.POST("/v1/lifetime/intervals", {
  body: { family: "weibull", sample: { failures: [1, -2, 3], suspensions: [{ time: 5 }] } },
});
assert.equal(refused.error?.errors[0].pointer, "/sample/failures/1");
