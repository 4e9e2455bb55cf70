// Package space says where the agents of a swarm are and who hears whom. It knows nothing of rates.
//
// A Space is a description, such as "a random graph of degree 8". A World is one draw of it: a Graph, or a Floor on
// which agents stand or move. An agent's neighbours are those that it hears, and its degree is their number.
package space

import (
	"encoding/binary"
	"math"
)

// Space is where the agents of one cell are. The numbers that its type does not have are 0.
type Space struct {
	Type   Type
	Agents int

	Degree   float64 // of each agent, or on average
	Rewiring float64 // the probability that a link of a small world is moved
	Given    *Given  // the user's own graph

	Shape   Shape
	Size    float64 // the side of an arena, or its diameter
	Range   float64 // the greatest distance between neighbours
	Spacing float64 // the least distance between agents at the start
	Speed   float64
	Turning float64 // the rate at which an agent takes a new heading

	Redraw bool // each realization has a world of its own
	Places []Place
}

// Shape is the outline of an arena.
type Shape string

// The shapes. A torus is a square whose opposite sides are joined.
const (
	Torus  Shape = "torus"
	Square Shape = "square"
	Disc   Shape = "disc"
)

// Shapes lists them all.
var Shapes = []Shape{Torus, Square, Disc}

// Moves reports whether neighbours change in time.
func (s *Space) Moves() bool { return s.Speed > 0 }

// LegRate is about how often an agent turns or meets a wall.
func (s *Space) LegRate() float64 {
	switch {
	case !s.Moves():
		return 0
	case s.Shape == Torus:
		return s.Turning
	}
	return s.Turning + s.Speed/s.Size/(math.Pi/4) // the mean chord of both a square and a disc is π/4 of its size
}

// Period is the distance after which the floor repeats, or 0 if it does not.
func (s *Space) Period() float64 {
	if s.Shape == Torus {
		return s.Size
	}
	return 0
}

// MeanDegree is the expected number of neighbours. In an arena with walls it is an upper bound.
func (s *Space) MeanDegree() float64 { return s.Type.kind().meanDegree(s) }

// LikelyMaxDegree is about the highest degree in a draw.
func (s *Space) LikelyMaxDegree() int {
	mean := s.MeanDegree()
	spread := 4 * math.Sqrt(mean)
	switch s.Type {
	case OwnGraph:
		return s.Given.graph.MaxDegree
	case Ring, Lattice, Regular:
		spread = 0
	case ScaleFree:
		spread = mean / 2 * math.Sqrt(float64(s.Agents))
	}
	return min(int(mean+spread), s.Agents-1)
}

// SearchTime is about how many nanoseconds a search for neighbours in an arena takes. See NewWorld for lookingRate.
func (s *Space) SearchTime(lookingRate float64) float64 {
	return unplaced(s).newGrid(lookingRate, vectorLookTime).searchTime
}

// storedLinks is about how many links a world holds in memory.
func (s *Space) storedLinks() float64 {
	if s.Type == Complete || s.Moves() {
		return 0
	}
	return float64(s.Agents) * s.MeanDegree() / 2
}

// Bytes is about the most memory that a world holds.
func (s *Space) Bytes() float64 {
	const perLink, perAgent, perWalker = 48, 32, 112
	bytes := perLink*s.storedLinks() + perAgent*float64(s.Agents)
	if s.Type == Arena {
		bytes += perWalker * float64(s.Agents)
	}
	return bytes
}

// AppendWorldKey appends bytes that are equal exactly for spaces that draw the same worlds.
func (s *Space) AppendWorldKey(key []byte) []byte {
	key = append(append(key, s.Type+" "...), s.Shape+" "...)
	for _, x := range []float64{float64(s.Agents), s.Degree, s.Rewiring, s.Size, s.Range, s.Spacing, s.Speed, s.Turning} {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x))
	}
	if s.Given != nil {
		key = append(key, s.Given.structure[:]...)
	}
	return key
}

// AppendKey appends bytes that are equal exactly for equal spaces.
func (s *Space) AppendKey(key []byte) []byte {
	key = append(s.AppendWorldKey(key), 0)
	if s.Redraw {
		key[len(key)-1] = 1
	}
	key = binary.AppendUvarint(key, uint64(len(s.Places)))
	for _, p := range s.Places {
		key = append(binary.AppendUvarint(key, uint64(p.State)), p.Rule+" "...)
		key = binary.AppendUvarint(key, uint64(len(p.Agents)))
		for _, agent := range p.Agents {
			key = binary.AppendUvarint(key, uint64(agent))
		}
	}
	return key
}
