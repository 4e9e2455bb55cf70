-- +goose Up

ALTER TABLE sweeps
    -- The name of the file that the spec came from, or empty.
    ADD source text NOT NULL DEFAULT '',
    -- Fading sums over the latest batches: what they were estimated to cost, and what they were seen to cost.
    ADD estimated_cost double precision NOT NULL DEFAULT 0,
    ADD seen_cost      double precision NOT NULL DEFAULT 0;
