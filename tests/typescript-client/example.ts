// usage: node example.js URL KEY
import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { paths } from "./lifebound.js";

const [baseUrl, key] = process.argv.slice(2);
const client = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });

const failures = [31, 58, 77, 90, 124];
const accepted = await client.POST("/v1/lifetime/intervals", {
  params: { header: { Prefer: "wait=60" } },
  body: { family: "exponential", sample: { failures }, quantities: [{ kind: "mean" }] },
});
assert.ok(accepted.data?.result, JSON.stringify(accepted.error ?? accepted.data));

// Twice the total time over the mean life is chi-squared on 10 degrees of freedom, with 97.5% and 2.5% points 20.483 and 3.247.
const [row] = accepted.data.result.intervals;
const total = failures.reduce((sum, time) => sum + time);
assert.ok(Math.abs(row.lower! / ((2 * total) / 20.483) - 1) < 1e-3, `lower limit ${row.lower}`);
assert.ok(Math.abs(row.upper! / ((2 * total) / 3.247) - 1) < 1e-3, `upper limit ${row.upper}`);

const polled = await client.GET("/v1/jobs/{id}", { params: { path: { id: accepted.data.id } } });
assert.equal(polled.data?.status, "succeeded");

const refused = await client.POST("/v1/lifetime/intervals", { body: { family: "weibull", sample: { failures: [1, -2, 3] } } });
assert.equal(refused.error?.errors[0].pointer, "/sample/failures/1");
