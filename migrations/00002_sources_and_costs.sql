-- +goose Up

ALTER TABLE sweeps
    -- The name of the file that the spec came from, or empty.
    ADD source text NOT NULL DEFAULT '',
    -- What the latest batches were estimated to cost, and how long they took. At each batch, sum = sum/2 + its own.
    ADD seen_cost        double precision NOT NULL DEFAULT 0,
    ADD seen_nanoseconds double precision NOT NULL DEFAULT 0;

-- Where a round ends, if that is before its goal: a batch ran out of time, and handed this much back.
ALTER TABLE rounds ADD stop integer;
