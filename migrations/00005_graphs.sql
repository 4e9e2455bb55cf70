-- +goose Up

-- Users' own graphs that are too large to stand in a spec, which names them by their digest.
CREATE TABLE graphs (
    digest  text COLLATE "C" PRIMARY KEY,
    encoded bytea NOT NULL
);
-- The form is compact already, and trying to compress it would only take time.
ALTER TABLE graphs ALTER encoded SET STORAGE EXTERNAL;

CREATE TABLE sweep_graphs (
    sweep_id uuid NOT NULL REFERENCES sweeps ON DELETE CASCADE,
    digest   text COLLATE "C" NOT NULL REFERENCES graphs,
    PRIMARY KEY (sweep_id, digest)
);
CREATE INDEX sweep_graphs_digest ON sweep_graphs (digest);

-- A graph goes with the last sweep that uses it, whichever release deletes that sweep. The lock waits for those who are
-- adding or removing another use, and the statement after it sees what they did.
-- +goose StatementBegin
CREATE FUNCTION waggle_release_graph() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM FROM graphs WHERE digest = OLD.digest FOR UPDATE;
    DELETE FROM graphs WHERE digest = OLD.digest AND NOT EXISTS (SELECT FROM sweep_graphs WHERE digest = OLD.digest);
    RETURN NULL;
END $$;
-- +goose StatementEnd
-- It runs at the commit, so that the graph is not locked while a large sweep's pieces are deleted.
CREATE CONSTRAINT TRIGGER waggle_release_graph AFTER DELETE ON sweep_graphs DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION waggle_release_graph();
