package compute

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math"

	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Chosen is the length of a point, under a key that hashes all that the choice depends on.
type Chosen struct {
	design.Choice
	Key []byte
}

// ChoiceKey is equal only for points that get the same length, in any sweep. It takes any cell of the point.
func ChoiceKey(s *design.Sweep, cell int) []byte {
	hash, point := sha256.New(), s.PointOf(cell)
	for index := point.First; index < point.End; index++ {
		c := s.Cell(index)
		hash.Write([]byte{method.Flag(c.AutoTMax), method.Flag(c.AutoBinWidth)})
		// The plateau's share and the bins that were asked for show in a key only as whole numbers of bins.
		c = c.WithLength(askedLength(c))
		hash.Write(fmt.Appendf(Key(c), "%b %b", c.Plateau, c.BinWidth))
	}
	return hash.Sum(nil)
}

// askedLength is a cell's length with a value that stands for "auto", whether or not the choice has been made.
func askedLength(c design.Cell) spec.Length {
	if c.AutoTMax && c.AutoBinWidth {
		return spec.Length{TMax: 1, BinWidth: 1}
	} else if c.AutoTMax {
		return spec.Length{TMax: c.BinWidth, BinWidth: c.BinWidth}
	}
	return spec.Length{TMax: c.TMax, BinWidth: c.TMax}
}

// Choose runs the pilots of a cell's point. The length is the longest run and the finest bins that one of its
// responses needs. It also gives the events that it simulated. The error may be a *MemoryError.
func (c *Computer) Choose(ctx context.Context, s *design.Sweep, cell int) (choice design.Choice, events uint64, err error) {
	return choose(ctx, s, cell, search{kernel: c.Kernel, memory: c.Memory, allowance: math.Inf(1)})
}

// Foresee gives the length that a cell's point is likely to get, from pilots that cost no more than an allowance.
func Foresee(ctx context.Context, s *design.Sweep, cell int, kernel mixed.Kernel, allowance float64) (spec.Length, error) {
	choice, _, err := choose(ctx, s, cell, search{kernel: kernel, allowance: allowance / float64(s.PointOf(cell).Cells())})
	return choice.Length, err
}

func choose(ctx context.Context, s *design.Sweep, cell int, blank search) (choice design.Choice, events uint64, err error) {
	point := s.PointOf(cell)
	choice = design.Choice{Cell: point.First, Length: spec.Length{BinWidth: math.Inf(1)}}
	for index := point.First; index < point.End; index++ {
		one := blank
		one.cell = s.Cell(index)
		length, err := one.find(ctx)
		if events += one.events; err != nil {
			return choice, events, fmt.Errorf("cell %d: %w", index, err)
		}
		choice.TMax, choice.BinWidth = max(choice.TMax, length.TMax), min(choice.BinWidth, length.BinWidth)
	}
	choice.Length = withinLimits(s.Cell(cell), choice.Length)
	return choice, events, nil
}

// withinLimits puts back what a cell's spec gives itself, and keeps the rest to the limits on times and on bins.
func withinLimits(c design.Cell, l spec.Length) spec.Length {
	switch {
	case !c.AutoTMax:
		l.TMax = c.TMax
	case c.AutoBinWidth:
		l.TMax = min(max(l.TMax, fewestBins*spec.ShortestTime), spec.LongestTime)
	default:
		l.TMax = min(max(l.TMax, rungAbove(fewestBins*c.BinWidth)), rungBelow(spec.MaxBins*c.BinWidth), spec.LongestTime)
	}
	if !c.AutoBinWidth {
		return spec.Length{TMax: l.TMax, BinWidth: c.BinWidth}
	}
	return spec.Length{TMax: l.TMax, BinWidth: max(l.BinWidth, rungAbove(l.TMax/spec.MaxBins), spec.ShortestTime)}
}
