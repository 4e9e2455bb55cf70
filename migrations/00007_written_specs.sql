-- +goose Up

-- The spec as its user wrote it, with comments and layout, in UTF-8. It is only shown, and never computed from. It is
-- NULL for a sweep of an earlier release, and for a spec with no layout. A comment may hold a NUL, which text cannot.
ALTER TABLE sweeps ADD written bytea;
