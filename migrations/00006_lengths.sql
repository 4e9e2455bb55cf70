-- +goose Up

-- The run lengths that pilots chose, for a sweep whose t_max or bin_width is "auto". A round or a batch of pilots has
-- the goal 0. A reused length is a copy, so no sweep depends on another.
CREATE TABLE lengths (
    sweep_id  uuid NOT NULL REFERENCES sweeps ON DELETE CASCADE,
    place     integer NOT NULL, -- from 0, in the order of storing, so that a reader can ask for what is new to it
    cell      integer NOT NULL, -- the first of its point
    key       bytea NOT NULL,
    t_max     double precision NOT NULL,
    bin_width double precision NOT NULL,
    PRIMARY KEY (sweep_id, place),
    UNIQUE (sweep_id, cell)
);
CREATE INDEX lengths_reusable ON lengths (key);
