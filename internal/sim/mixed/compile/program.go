// Package compile turns the rates of a model.Network into a program for the typed kernel of package mixed.
//
// A program works on rows, which hold one float32 for each lane. It has five operations, and no jumps. The compiler
// uses them only where it can show that the result is that of the float64 graph to within a few roundings: for sums
// of terms that are not negative, products, quotients, and comparisons of whole numbers. It tabulates the rest, or
// leaves it to be evaluated in float64.
//
// The words used here:
//
//   - A channel is all the transitions that make the same change.
//   - A form is a whole number plus whole multiples of counts, such as A + 2·B − 1. Rows hold forms exactly.
//   - An axis is a form that runs from 0 in steps of 1, and so can be the index of a table.
//   - A table holds a function of one form, worked out in float64 for every value that the form can take.
//   - A wide value is one that must be worked out in float64 before each event, and then put in a row.
//   - A signal is a largest part of a rate that depends on time and on no count.
//   - A window is a stretch of time over which each signal is known only to lie between two bounds.
//   - A word is 32 bits that hold what an event adds to several counts.
//
// Compile has four stages. signals.go and bounder.go replace time by the bounds of signals. forms.go finds how each
// node depends on the counts. lower.go makes each node arithmetic, a table or a wide value. channels.go adds up the
// rates, and drops what is not needed.
//
// A rate that is negative or out of range makes the ceiling NaN or infinite. That is no verdict: it tells the kernel
// to ask the float64 graph.
package compile

import (
	"math"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// Row is the number of a row. The first rows hold the counts, by state.
type Row int32

// Op is an operation on rows.
type Op uint8

// The operations. Each product and sum is rounded by itself.
const (
	MulAdd     Op = iota // C + A·(X + Y·B)
	Lookup               // Table[A]
	Pick                 // C where A < B, and D elsewhere
	Reciprocal           // 1/A
	Root                 // √A
)

// Instruction sets the row To. It reads only the rows that its operation names.
type Instruction struct {
	Op         Op
	To         Row
	A, B, C, D Row
	X, Y       float32
	Table      int // where it starts in Program.Tables
}

// Program computes the rates of a network, in a unit of the caller's choice.
type Program struct {
	Rows      int
	Constants map[Row]float32 // to be set once
	Tables    []float32
	// Bundles are lookups by a count, to be done before Code. An event changes at most one count of each bundle.
	Bundles [][]Instruction
	Code    []Instruction

	Channels []Channel
	// Searchable says that the Running of each channel is the row after that of the one before.
	Searchable bool
	// Ceiling is no less than the total rate at any time in the window. If no rate depends on time, it is the last
	// channel's Running.
	Ceiling Row
	Words   []Word
	Watches []Watch

	// Wide has an output for each of WideRows, which must be set to Narrow of it before Code runs. Its variables are
	// the counts, and then the low and the high bound of each signal.
	Wide     *expr.Graph
	WideRows []Row

	// Time has an output for each of Signals. Its one variable is t.
	Time    *expr.Graph
	Signals []Signal
}

// Channel is the transitions that make one change.
type Channel struct {
	Transitions []int
	Changes     []model.Term
	// Running is the sum of the rates of this channel and those before it, each at its least over the window.
	Running Row
}

// Watch is one option's part of a quorum. The swarm has decided where Agents ≥ Bar in any watch.
type Watch struct{ Agents, Bar Row }

// Limits on what a table or a wide value puts in a row. They keep products from overflow, and mostly from denormals.
const (
	faintest = 0x1p-70
	largest  = 0x1p60
)

// Narrow is the float32 that stands for x in a row. A negative number stays negative, and a huge one becomes NaN.
func Narrow(x float64) float32 {
	switch size := math.Abs(x); {
	case !(size <= largest):
		return float32(math.NaN())
	case size >= faintest:
		return float32(x)
	case x < 0:
		return -faintest
	default:
		return 0
	}
}

// Compile returns the program whose rates are the network's times unit. The quorum may be nil, and changes no rate.
func Compile(network *model.Network, unit float64, quorum *model.Quorum) *Program {
	swarm := newSwarm(network)
	rates := enclose(swarm)
	c := newCompiler(swarm, rates)
	p := &Program{Time: rates.time, Signals: rates.signals}
	for i := range p.Signals {
		p.Signals[i].Low, p.Signals[i].High = c.signalRow(2*i), c.signalRow(2*i+1)
	}
	p.Channels = c.channels(rates)
	p.Ceiling = c.sumRates(p.Channels, rates, unit)
	if quorum != nil {
		p.Watches = c.watches(quorum)
	}
	c.finish(p)
	p.Words = pack(p.Channels, len(network.States))
	return p
}
