package ssa

import (
	"math"
	"math/bits"
	"slices"

	"waggle/internal/model"
	"waggle/internal/ssa/compile"
)

// opcode is what an instruction of the machine does. typed_portable.go defines each, and tools/kernelgen/typed.go has
// the same list.
type opcode uint64

const (
	opMulAdd opcode = iota
	opApplyTimed
	opApply
	opLookup
	opWait
	opChoose
	opCheck
	opRepeat
	opWatch
	opPick
	opReciprocal
	opRoot
	opBegin
	opBoundary // is read by the opChoose before it
)

// instruction is an operation on whole rows, so one dispatch serves all lanes. A user's model is only ever data to the
// interpreter: nothing makes machine code.
type instruction struct {
	op             opcode
	to, a, b, c, d *Row
	x, y           float32
	i, j           uint32
	table          []float32
}

// registers is the rows that every program has. It holds no pointers, so that it is aligned to a cache line.
type registers struct {
	// Each window reseeds its own generator, slice, from the realization's.
	realization, slice generators
	wait, choice       Row
	exponent           Row //nolint:unused // scratch of the assembly

	// A lane's clock counts up from 0 to limit. The counts hold from before to elapsed, the time of the next event.
	limit, before, elapsed Row
	opens                  Row // when the lane can first decide

	least  Row // the lowest ceiling whose waits float32 resolves
	target Row // where in the ceiling the next event falls, or +Inf if it comes too late
	gap    Row // from the nearest boundary of a channel below the target
}

// margin is the share of the ceiling, after each boundary, in which the machine leaves the choice to float64. It is
// four steps of the random number, which is more than rounding can add to a channel.
const margin = 0x1p-21

var (
	infinity   = float32(math.Inf(1))
	neverOpens = Row(slices.Repeat([]float32{infinity}, Lanes))
)

// control is the state of the interpreter between calls.
type control struct {
	code   []instruction
	next   *instruction
	width  uint64 // The lanes from this one on are not running, and may be skipped.
	budget uint64 // the steps left until it pauses
	inTime uint64 // the lanes with an event in this step
	events uint64
}

// pause is why the interpreter returned.
type pause uint32

const (
	finished pause = iota // no lane has time left
	spent                 // the budget is
	alarmed               // a lane needs attention before its event is applied
)

type interpreter func(r *registers, c *control) pause

// machine runs a program. A step is one pass through its code, and one event in each lane that has time left.
type machine struct {
	*registers
	control
	interpret interpreter
	stride    uint64 // the steps in one call, which divides clockSteps. Go cannot preempt the assembly.

	rows    []Row // the program's
	areas   []Row // by state: Σ change·elapsed
	words   []Row
	ceiling *Row
	running []*Row // by channel
}

func newMachine(p *compile.Program, network *model.Network, kernel Kernel) *machine {
	m := &machine{
		registers: new(registers),
		interpret: typedAssembly[kernel],
		rows:      make([]Row, p.Rows),
		areas:     make([]Row, len(network.States)),
		words:     make([]Row, len(p.Words)),
	}
	if m.interpret == nil {
		m.interpret = interpretInGo
	}
	for row, value := range p.Constants {
		m.rows[row] = Row(slices.Repeat([]float32{value}, Lanes))
	}
	// A lane that is never started is still computed, and looks its counts up in tables.
	for state, count := range network.Start {
		m.rows[state] = Row(slices.Repeat([]float32{float32(count)}, Lanes))
	}
	m.ceiling = &m.rows[p.Ceiling]
	for _, channel := range p.Channels {
		m.running = append(m.running, &m.rows[channel.Running])
	}
	m.gap = neverOpens // unless there is a channel to choose
	m.code = slices.Concat([]instruction{{op: opBegin}}, m.linkRates(p), m.linkChoice(p), m.linkChanges(p, network))

	const callInstructions = 1 << 15 // about a millisecond
	m.stride = min(clockSteps, uint64(1)<<bits.Len(uint(callInstructions/len(m.code))))
	if len(p.WideRows) > 0 {
		m.stride = 1
	}
	return m
}

func (m *machine) linkRates(p *compile.Program) (code []instruction) {
	opcodes := [...]opcode{
		compile.MulAdd: opMulAdd, compile.Lookup: opLookup, compile.Pick: opPick,
		compile.Reciprocal: opReciprocal, compile.Root: opRoot,
	}
	for _, in := range p.Code {
		linked := instruction{
			op: opcodes[in.Op], to: &m.rows[in.To], x: in.X, y: in.Y,
			a: &m.rows[in.A], b: &m.rows[in.B], c: &m.rows[in.C], d: &m.rows[in.D],
		}
		if in.Op == compile.Lookup {
			linked.table = p.Tables[in.Table]
		}
		code = append(code, linked)
	}
	return code
}

func (m *machine) linkChoice(p *compile.Program) []instruction {
	code := []instruction{{op: opWait, a: m.ceiling}}
	gap := &m.target // which is the gap from 0
	for i, word := range p.Words {
		code = append(code, instruction{op: opChoose, to: &m.words[i], a: gap, i: word.ByChannel[0]})
		for _, step := range word.Steps {
			code = append(code, instruction{op: opBoundary, a: &m.rows[step.From], i: step.Bits})
		}
		gap = &m.gap
	}
	if len(p.Signals) > 0 && len(m.running) > 0 {
		sure := m.running[len(m.running)-1]
		code = append(code, instruction{op: opWatch, a: &m.target, b: sure, c: &m.elapsed, d: &m.limit})
	}
	for _, watch := range p.Watches {
		agents, bar := &m.rows[watch.Agents], &m.rows[watch.Bar]
		code = append(code, instruction{op: opWatch, a: agents, b: bar, c: &m.opens, d: &m.elapsed})
	}
	return append(code, instruction{op: opCheck, a: m.ceiling})
}

func (m *machine) linkChanges(p *compile.Program, network *model.Network) (code []instruction) {
	populations := network.Populations()
	for i, word := range p.Words {
		for _, field := range word.Fields {
			apply := instruction{op: opApply, to: &m.rows[field.State], a: &m.words[i], i: field.Left, j: field.Right}
			if populations[field.State] > 0 {
				apply.op, apply.b = opApplyTimed, &m.areas[field.State]
			}
			code = append(code, apply)
		}
	}
	return append(code, instruction{op: opRepeat})
}

// begin readies the machine for a new window.
func (m *machine) begin() { m.next = &m.code[0] }

func (m *machine) resume() pause { return m.interpret(m.registers, &m.control) }

// setEvent replaces the event that a lane is about to have by that of a channel, or by none.
func (m *machine) setEvent(lane int, words []compile.Word, channel int) {
	for i := range m.words {
		m.words[i][lane] = 0
		if channel != noChannel {
			m.words[i][lane] = math.Float32frombits(words[i].ByChannel[channel])
		}
	}
}

const noChannel = -1

// halt leaves a lane no time, and no event.
func (m *machine) halt(lane int) {
	m.limit[lane], m.before[lane], m.elapsed[lane], m.opens[lane] = 0, 0, 0, infinity
	m.setEvent(lane, nil, noChannel)
}
