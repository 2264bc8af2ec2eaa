-- The lane of a job's first and last steps: 0 if it is short, 1 if long, and 3 if its request is large.
ALTER TABLE jobs ADD COLUMN lane INTEGER NOT NULL DEFAULT 0;
UPDATE jobs SET lane = 3 WHERE finished_at IS NULL AND request_bytes > 1048576;

-- 1 for a job that is too far back in its key's lane to have a step yet.
ALTER TABLE jobs ADD COLUMN is_held INTEGER NOT NULL DEFAULT 0;

CREATE INDEX unfinished_jobs_by_owner ON jobs (owner) WHERE finished_at IS NULL;
CREATE INDEX unstarted_jobs_by_lane ON jobs (owner, lane, seq) WHERE started_at IS NULL AND finished_at IS NULL;
