// Package ssa simulates a swarm exactly, with Gillespie's direct method, many
// realizations at a time.
//
// A realization is a function of the seed, the process and its own index. It does
// not depend on the kernel, the CPU, or the realizations that run beside it.
package ssa

import (
	"context"
	"math"
	"unsafe"
)

// Simulator advances up to Lanes realizations of one process, a bin at a time.
type Simulator struct {
	process Process
	stream  stream
	block   *block
	events  uint64

	sigma  []float32
	slice  sliceFunc
	slices int

	precise *precise // replaces the kernel where float32 is not enough
}

// New prepares a simulator. Call Start before Advance.
func New(p Process, seed uint64, kernel Kernel) *Simulator {
	s := &Simulator{process: p, stream: p.Key(seed), block: new(block)}
	s.block.size = spread(float64(p.Size))
	if p.NeedsFloat64() {
		s.precise = &precise{process: p}
		return s
	}
	method, sigma, scale := tabulate(p.System.Response, p.Size, &s.block.curve)
	s.sigma, s.slice, s.slices = sigma, kernel.implementation(len(p.Start), method), p.slices()
	size, unit := float64(p.Size), p.BinWidth/float64(s.slices)/math.Ln2
	s.block.optionBytes = uintptr(len(p.Start)) * unsafe.Sizeof(option{})
	for i, rates := range p.System.Options {
		o := &s.block.options[i]
		o.discovery, o.abandonment = spread(rates.Discovery*unit), spread(rates.Abandonment*unit)
		o.recruitment, o.inhibition = spread(rates.Recruitment*unit/size), spread(rates.Inhibition*unit*scale)
	}
	return s
}

// Start puts realizations first to first+count−1 at t = 0, in lanes 0 to count−1.
// count is at most Lanes.
func (s *Simulator) Start(first, count int) {
	b := s.block
	b.used = Row{}
	for lane := range count {
		b.used[lane] = 1
		high, low := s.stream.seed(first + lane)
		b.realization.set(lane, xoshiro{uint32(low), uint32(low >> 32), uint32(high), uint32(high >> 32)})
		if s.precise != nil {
			s.precise.random[lane].Seed(high, low)
		}
	}
	for i, n := range s.process.Start {
		o := &b.options[i]
		o.change = Row{}
		for lane := range Lanes {
			o.count[lane] = float32(n)
			o.signal[lane] = o.inhibition[0] * response(s.sigma, float32(n))
		}
	}
}

// Advance simulates the next bin. It fails only if ctx ends in the middle of a long one.
func (s *Simulator) Advance(ctx context.Context) error {
	if s.precise != nil {
		events, err := s.precise.advance(ctx, s.block)
		s.events += events
		return err
	}
	if s.slices == 1 {
		s.events += uint64(s.slice(s.block, s.sigma))
		return nil
	}
	sums := make([][Lanes]float64, len(s.process.Start))
	for range s.slices {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.events += uint64(s.slice(s.block, s.sigma))
		for i := range sums {
			for lane, mean := range s.Means(i) {
				sums[i][lane] += float64(mean)
			}
		}
	}
	for lane := range Lanes {
		for i := range sums {
			s.Means(i)[lane] = float32(sums[i][lane] / float64(s.slices))
		}
		s.block.meanOfUncommitted(lane, len(sums))
	}
	return nil
}

// Counts is the number of agents on an option now. Advance overwrites it.
func (s *Simulator) Counts(option int) *Row { return &s.block.options[option].count }

// Means is the time-weighted mean of Counts over the last bin. Advance overwrites it.
func (s *Simulator) Means(option int) *Row { return &s.block.options[option].mean }

// UncommittedMeans is Means for the uncommitted agents.
func (s *Simulator) UncommittedMeans() *Row { return &s.block.uncommittedMean }

// Events is the number of events simulated since New.
func (s *Simulator) Events() uint64 { return s.events }
