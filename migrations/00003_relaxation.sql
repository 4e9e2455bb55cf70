-- +goose Up

-- For each of the attractors, the time in which its slowest disturbance falls by a factor e. It is NULL where there are
-- no attractors, and in the pieces of engine versions 1 and 2.
ALTER TABLE pieces ADD relaxation double precision[];
