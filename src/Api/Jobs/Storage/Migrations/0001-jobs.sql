-- A released script never changes: add the next one instead. Times are milliseconds since 1970, UTC.
CREATE TABLE jobs (
    seq                $serial$,
    id                 TEXT    NOT NULL UNIQUE,
    owner              TEXT    NOT NULL, -- the API key's name; empty without keys
    kind               TEXT    NOT NULL,
    status             TEXT    NOT NULL,
    seed               BIGINT  NOT NULL,
    engine_version     TEXT    NOT NULL,
    idempotency_key    TEXT,
    request_hash       TEXT,
    request_bytes      INTEGER NOT NULL,
    trace_parent       TEXT,
    created_at         BIGINT  NOT NULL,
    started_at         BIGINT,
    finished_at        BIGINT,
    run_milliseconds   BIGINT  NOT NULL DEFAULT 0,
    chunk_count        INTEGER NOT NULL DEFAULT 0,
    chunks_queued      INTEGER NOT NULL DEFAULT 0,
    chunks_done        INTEGER NOT NULL DEFAULT 0,
    progress_total     BIGINT  NOT NULL DEFAULT 1,
    progress_completed BIGINT  NOT NULL DEFAULT 0, -- set when the job ends; until then, the sum of its steps' units
    error_code         TEXT,
    error_message      TEXT,
    result             $bytes$
);

CREATE INDEX jobs_by_owner ON jobs (owner, seq);
CREATE INDEX jobs_by_finish ON jobs (finished_at);
CREATE UNIQUE INDEX jobs_by_idempotency_key ON jobs (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- Apart from jobs, so that a change of status does not rewrite a large body.
CREATE TABLE job_requests (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    body   $bytes$ NOT NULL
);

-- The steps of unfinished jobs. A row with no output is still to be done.
CREATE TABLE job_steps (
    job_id     TEXT    NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    step       INTEGER NOT NULL, -- a chunk's index; -1 starts the job and -2 joins its chunks
    attempts   INTEGER NOT NULL DEFAULT 0,
    claim      TEXT,             -- names the one attempt that may write
    units      BIGINT  NOT NULL DEFAULT 0,
    updated_at BIGINT  NOT NULL,
    output     $bytes$,
    PRIMARY KEY (job_id, step)
);
