-- +goose Up

-- Whatever changes a sweep, its rounds or its batches locks the sweep's row first.
CREATE TABLE sweeps (
    id                  uuid PRIMARY KEY,
    position            bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    name                text NOT NULL,
    spec                json NOT NULL, -- not jsonb: the order of the axes numbers the cells
    engine_version      integer NOT NULL,
    idempotency_key     text UNIQUE,
    fingerprint         bytea NOT NULL,
    state               text NOT NULL DEFAULT 'queued'
                        CHECK (state IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    error               text,
    cells               integer NOT NULL,
    realizations_total  bigint NOT NULL,
    realizations_done   bigint NOT NULL DEFAULT 0,
    realizations_reused bigint NOT NULL DEFAULT 0,
    cost_total          double precision NOT NULL,
    cost_done           double precision NOT NULL DEFAULT 0,
    -- Fading sums over the latest batches. Their ratio is the pace that gives the ETA.
    pace_cost           double precision NOT NULL DEFAULT 0,
    pace_seconds        double precision NOT NULL DEFAULT 0,
    created_at          timestamptz NOT NULL DEFAULT now(),
    started_at          timestamptz,
    progressed_at       timestamptz,
    finished_at         timestamptz,
    CHECK ((finished_at IS NULL) = (state IN ('queued', 'running')))
);
CREATE INDEX sweeps_active ON sweeps (position) WHERE finished_at IS NULL;

-- Work not yet given out. A sweep starts as one round, however many cells it has.
CREATE TABLE rounds (
    sweep_id uuid NOT NULL REFERENCES sweeps ON DELETE CASCADE,
    position bigint GENERATED ALWAYS AS IDENTITY,
    cell     integer NOT NULL,
    end_cell integer NOT NULL,
    first    integer NOT NULL,
    next     integer NOT NULL,
    goal     integer NOT NULL,
    PRIMARY KEY (sweep_id, position)
);

-- Work given out. Only the transaction that deletes a row may store its pieces.
CREATE TABLE batches (
    id       uuid PRIMARY KEY,
    sweep_id uuid NOT NULL REFERENCES sweeps ON DELETE CASCADE,
    job_id   bigint NOT NULL,
    ranges   jsonb NOT NULL,
    goals    integer[] NOT NULL, -- of each range's round
    cost     double precision NOT NULL,
    losses   integer NOT NULL DEFAULT 0
);
CREATE INDEX batches_sweep ON batches (sweep_id);

-- Work done. A reused piece is a copy, so no sweep depends on another.
CREATE TABLE pieces (
    sweep_id              uuid NOT NULL REFERENCES sweeps ON DELETE CASCADE,
    cell                  integer NOT NULL,
    first                 integer NOT NULL,
    count                 integer NOT NULL,
    key                   bytea NOT NULL,
    tally                 bytea NOT NULL,
    attractors            double precision[], -- only where first = 0
    attractors_incomplete boolean NOT NULL,
    histogram             bytea NOT NULL,
    PRIMARY KEY (sweep_id, cell, first)
);
CREATE INDEX pieces_reusable ON pieces (key, first);

-- Worker processes report here every second.
CREATE TABLE workers (
    id                uuid PRIMARY KEY,
    engine_version    integer NOT NULL,
    slots             integer NOT NULL,
    event_nanoseconds double precision NOT NULL,
    events_per_second double precision NOT NULL,
    batches           uuid[] NOT NULL,
    seen_at           timestamptz NOT NULL
);
CREATE VIEW live_workers AS SELECT * FROM workers WHERE seen_at > now() - interval '10 seconds';
