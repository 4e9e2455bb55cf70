package space

import (
	"fmt"
	"math"
	"slices"
)

// Type names a family of spaces.
type Type string

// The types.
const (
	Complete   Type = "complete"
	Ring       Type = "ring"
	Lattice    Type = "lattice"
	Random     Type = "random"
	Regular    Type = "regular"
	SmallWorld Type = "small_world"
	ScaleFree  Type = "scale_free"
	OwnGraph   Type = "graph"
	Arena      Type = "arena"
)

// kind is all that differs between the types.
type kind struct {
	name       Type
	numbers    []Number
	isRandom   bool
	check      func(*Space) *Fault
	meanDegree func(*Space) float64
	draw       func(*drawing) // nil where the links are not drawn one by one
}

var kinds = []kind{
	{name: Complete, meanDegree: func(s *Space) float64 { return float64(s.Agents - 1) }},
	{name: Ring, numbers: []Number{degree}, check: checkEvenDegree, meanDegree: statedDegree, draw: (*drawing).ring},
	{name: Lattice, numbers: []Number{degree}, check: checkLattice, meanDegree: statedDegree, draw: (*drawing).lattice},
	{
		name: Random, numbers: []Number{degree}, isRandom: true,
		check: checkEnoughAgents, meanDegree: statedDegree, draw: (*drawing).random,
	},
	{
		name: Regular, numbers: []Number{degree}, isRandom: true,
		check: checkRegular, meanDegree: statedDegree, draw: (*drawing).regular,
	},
	{
		name: SmallWorld, numbers: []Number{degree, rewiring}, isRandom: true,
		check: checkEvenDegree, meanDegree: statedDegree, draw: (*drawing).smallWorld,
	},
	{
		name: ScaleFree, numbers: []Number{degree}, isRandom: true,
		check: checkEvenDegree, meanDegree: statedDegree, draw: (*drawing).scaleFree,
	},
	{name: OwnGraph, check: checkGiven, meanDegree: func(s *Space) float64 { return s.Given.graph.meanDegree() }},
	{
		name: Arena, numbers: []Number{size, hearingRange, spacing, speed, turning}, isRandom: true,
		check: checkSpacing, meanDegree: arenaDegree,
	},
}

// Types lists them all.
func Types() (types []Type) {
	for _, k := range kinds {
		types = append(types, k.name)
	}
	return types
}

func (t Type) kind() *kind {
	return &kinds[slices.IndexFunc(kinds, func(k kind) bool { return k.name == t })]
}

// Numbers lists the numbers that describe a space of the type.
func (t Type) Numbers() []Number { return t.kind().numbers }

// IsRandom reports whether two worlds of the type can differ.
func (t Type) IsRandom() bool { return t.kind().isRandom }

// Number is one of the numbers that describe a space. One that is not required is 0 by default.
type Number struct {
	Key      string
	Required bool
	Min, Max float64
	In       func(*Space) *float64
}

const longest = 1e15

var (
	degree       = Number{Key: "degree", Required: true, Max: 1e7, In: func(s *Space) *float64 { return &s.Degree }}
	rewiring     = Number{Key: "rewiring", Required: true, Max: 1, In: func(s *Space) *float64 { return &s.Rewiring }}
	size         = Number{Key: "size", Required: true, Min: 1e-9, Max: longest, In: func(s *Space) *float64 { return &s.Size }}
	hearingRange = Number{Key: "range", Required: true, Max: longest, In: func(s *Space) *float64 { return &s.Range }}
	spacing      = Number{Key: "spacing", Max: longest, In: func(s *Space) *float64 { return &s.Spacing }}
	speed        = Number{Key: "speed", Max: longest, In: func(s *Space) *float64 { return &s.Speed }}
	turning      = Number{Key: "turning", Max: longest, In: func(s *Space) *float64 { return &s.Turning }}
)

func statedDegree(s *Space) float64 { return s.Degree }

// arenaDegree is the other agents times the share of the floor that is within range.
func arenaDegree(s *Space) float64 {
	return float64(s.Agents-1) * min(1, math.Pi*s.Range*s.Range/s.area(0))
}

// area is that of the arena with its size raised by a margin. A torus has no walls to move.
func (s *Space) area(margin float64) float64 {
	switch side := s.Size + margin; s.Shape {
	case Torus:
		return s.Size * s.Size
	case Disc:
		return math.Pi / 4 * side * side
	default:
		return side * side
	}
}

// Fault is why a space cannot exist, with the nearest that can.
type Fault struct {
	Key    string // of the space that is to blame, or empty for the number of agents
	Detail string
}

func faultAt(key, detail string, args ...any) *Fault {
	return &Fault{Key: key, Detail: fmt.Sprintf(detail, args...)}
}
