-- +goose Up

-- The bytes that a worker's batches may hold together. A Waggle that does not report them allows 2 GiB.
ALTER TABLE workers ADD memory bigint NOT NULL DEFAULT 2147483648;
CREATE OR REPLACE VIEW live_workers AS SELECT * FROM workers WHERE seen_at > now() - interval '10 seconds';

ALTER TABLE batches
    -- Once a worker has turned the batch away: the least memory that a worker needs for it, and why, for users.
    ADD needs_memory bigint NOT NULL DEFAULT 0,
    ADD needs_reason text NOT NULL DEFAULT '',
    -- The worker that last gave the batch most of its memory, and how much that worker has in all.
    ADD risked_by     uuid,
    ADD risked_memory bigint NOT NULL DEFAULT 0;

-- River stamps a job that is handed back, snoozed or retried with the worker's clock, and fetches by the database's.
-- So that neither a fast nor a slow worker matters, every such job is due half a second later by the database's clock.
-- The condition is in the function, and not in a WHEN, which would keep River's migrations from altering the column.
-- +goose StatementBegin
CREATE FUNCTION waggle_job_due() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.state = 'running' AND NEW.state = 'available' THEN
        NEW.scheduled_at = now() + interval '0.5 seconds';
    END IF;
    RETURN NEW;
END $$;
-- +goose StatementEnd
CREATE TRIGGER waggle_job_due BEFORE UPDATE ON river_job FOR EACH ROW EXECUTE FUNCTION waggle_job_due();
