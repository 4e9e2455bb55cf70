package schedule_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/method"
	"waggle/internal/schedule"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
	"waggle/internal/testkit/sweeptest"
)

func TestSweepsThatCostTooMuchAreRefused(t *testing.T) {
	for keys, want := range map[string]string{
		`"vary":{"swarm_size":[10,1e7]}`: "/t_max: one realization of cell 9",
		`"realizations":1e9`:             "/realizations: the sweep may cost",
	} {
		_, err := schedule.NewCosts(sweeptest.Read(t, sweeptest.Pair+","+keys)).Total(t.Context())
		if _, ok := errors.AsType[spec.Faults](err); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gives %v", keys, err)
		}
	}
}

func TestLimitsAreAboveWhatResearchersBring(t *testing.T) {
	for _, keys := range []string{
		`"vary":{"swarm_size":[1e6],"interdependence":[0,0.5,1]}`, `"realizations":1e7`, `"vary":{"swarm_size":[1e7]},"t_max":100,"realizations":64`, `"t_max":1e5`, `"bin_width":0.005`,
		`"realizations":1e4,"vary":{"inhibition":{"from":0,"to":2,"count":20000}}`,
	} {
		if _, err := schedule.NewCosts(sweeptest.Read(t, sweeptest.Pair+","+keys)).Total(t.Context()); err != nil {
			t.Errorf("%s: %v", keys, err)
		}
	}
}

func TestEstimateIsNearTheRealEvents(t *testing.T) {
	s := sweeptest.Read(t, sweeptest.Pair+`,"realizations":64,"seed":1`)
	var events uint64
	for cell := range s.Cells() {
		events += sweeptest.Ranges(t, s, method.Range{Cell: cell, Count: 64}).Events
	}
	if estimate, _, _ := schedule.NewCosts(s).Estimate(t.Context(), mixed.AVX2); math.Abs(estimate/float64(events)-1) > 0.1 {
		t.Errorf("estimated %g events of %d", estimate, events)
	}
}

// A bound over all states would be thousands of times too high, since the reservoir is never drawn on in full.
func TestATypedModelIsCostedByWhereItGoes(t *testing.T) {
	s := sweeptest.Read(t, `"model":{"states":{"U":"rest","A[i]":1},"transitions":["U -> A[i] @ 5","A[i] -> U @ A[i]^2"]},
		"parameters":{"quality":[1,2],"swarm_size":1e6},"t_max":100,"realizations":64,"seed":1`)
	events := sweeptest.Ranges(t, s, method.Range{Count: 64}).Events
	estimate, _, _ := schedule.NewCosts(s).Estimate(t.Context(), mixed.AVX2)
	if _, err := schedule.NewCosts(s).Total(t.Context()); err != nil || math.Abs(estimate/float64(events)-1) > 0.1 {
		t.Errorf("estimated %g events of %d: %v", estimate, events, err)
	}
}

// This swarm is so little past the limit that three digits would not show it.
func TestARefusalNeverGivesItsLimitAsTheValue(t *testing.T) {
	_, err := schedule.NewCosts(sweeptest.Read(t, sweeptest.Pair+`,"method":"exact","vary":{"swarm_size":[1406]}`)).Total(t.Context())
	if err == nil || !strings.Contains(err.Error(), "2.02 GiB of memory, where the limit is 2 GiB") {
		t.Errorf("got %v", err)
	}
}

// endsAfter is a context that ends once it has been asked so many times, and counts on.
type endsAfter struct {
	context.Context
	left *int
}

func (c endsAfter) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCostingStopsWhenItsContextEnds(t *testing.T) {
	const cells = `,"vary":{"quality_1":{"from":1,"to":2,"count":1000}}`
	const typed = `"model":{"states":{"U":"rest","A[i]":1},"transitions":["U -> A[i] @ U * quality[i]","A[i] -> U @ A[i]"]}`
	for _, keys := range []string{
		sweeptest.Pair + cells,
		sweeptest.Pair + cells + `,"method":"exact"`,
		sweeptest.Pair + `,"method":"exact","vary":{"swarm_size":[5000]}`,
		typed + cells + `,"parameters":{"quality":[1,2]}`,
	} {
		s := sweeptest.Read(t, keys)
		for name, call := range map[string]func(context.Context) error{
			"total": func(ctx context.Context) error { _, err := schedule.NewCosts(s).Total(ctx); return err },
			"estimate": func(ctx context.Context) error {
				_, _, err := schedule.NewCosts(s).Estimate(ctx, mixed.AVX2)
				return err
			},
		} {
			left := 3
			if err := call(endsAfter{t.Context(), &left}); !errors.Is(err, context.Canceled) || left < -10 {
				t.Errorf("%s of %s gives %v, after %d more steps", name, keys, err, -left)
			}
		}
	}
}

func TestBatchesCoverASweepOnceAndAddUpToItsCost(t *testing.T) {
	s := sweeptest.Read(t, sweeptest.Pair+`,"realizations":12345,"vary":{"swarm_size":[2,1000,300000]}`)
	next, cost := make([]int, s.Cells()), 0.0
	for round := schedule.FirstRound(s); !round.Empty(); {
		var batch schedule.Batch
		sweeptest.Must(schedule.NewCosts(s).Fill(t.Context(), &batch, &round, 1e9))
		if cost += batch.Cost; len(batch.Ranges) > 1 && batch.Cost > 1e9 {
			t.Fatalf("a batch costs %g", batch.Cost)
		}
		for _, r := range batch.Ranges {
			if r.First != next[r.Cell] || r.Count < 1 {
				t.Fatalf("%+v follows %d", r, next[r.Cell])
			}
			next[r.Cell] = r.End()
		}
	}
	if slices.Min(next) != 12345 || slices.Max(next) != 12345 || math.Abs(cost/sweeptest.Must(schedule.NewCosts(s).Total(t.Context()))-1) > 1e-9 {
		t.Errorf("ends %v and cost %g", next, cost)
	}
}
