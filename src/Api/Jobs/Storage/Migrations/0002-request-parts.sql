-- Request bodies are kept in parts, so that no single value is large.
CREATE TABLE job_request_parts (
    job_id     TEXT    NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    first_byte INTEGER NOT NULL,
    part       $bytes$ NOT NULL,
    PRIMARY KEY (job_id, first_byte)
);

INSERT INTO job_request_parts (job_id, first_byte, part) SELECT job_id, 0, body FROM job_requests;
DROP TABLE job_requests;
