-- 1 for a job that computes for long in one step, which waits in a lane apart from its key's short jobs.
ALTER TABLE jobs ADD COLUMN is_long INTEGER NOT NULL DEFAULT 0;

-- Counts each key's share of the queue.
CREATE INDEX unfinished_jobs_by_owner ON jobs (owner) WHERE finished_at IS NULL;
