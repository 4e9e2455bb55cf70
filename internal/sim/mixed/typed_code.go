package mixed

import "math"

//go:generate go run -C ../../../tools/kernelgen . -suite typed -arch amd64 -o ../../internal/sim/mixed/typed_amd64.s
//go:generate go run -C ../../../tools/kernelgen . -suite typed -arch arm64 -o ../../internal/sim/mixed/typed_arm64.s

// This file is what the typed kernel's assembly and its twin share. tools/kernelgen/typed.go has the same numbers.

// opcode is what an instruction does. typed_portable.go defines each.
type opcode uint64

const (
	opEnd        opcode = iota
	opAccumulate        // opMulAdd, where the row c is known to be in the assembly's accumulator
	opAside             // opMulAdd, which leaves that accumulator alone
	opMulAdd
	opLookup
	opPick
	opReciprocal
	opRoot
	// In the lists that do one thing, an opcode only says where a run of instructions starts.
	opHead
	opMember
)

// instruction is an operation on whole rows, so one dispatch serves many lanes. A user's model is only ever data to the
// interpreter: nothing makes machine code.
type instruction struct {
	op             opcode
	to, a, b, c, d *Row
	x, y           float32
	i, j           uint32
	table          []float32
}

// list is instructions with an opEnd just past the last, at which the assembly stops.
type list []instruction

func newList(code []instruction) list { return append(code, instruction{op: opEnd})[:len(code)] }

// registers is the rows that every program has. It holds no pointers, so that it is aligned to a cache line.
type registers struct {
	index Row           //nolint:unused // scratch of the assembly
	own   [Lanes]uint32 // the number of each lane
	opens Row           // when the lane can first decide
	gap   Row           // after an alarm: from the nearest boundary of a channel below the target

	// Each window reseeds its own generator, slice, from the realization's. From slice on, every step uses every row.
	realization, slice generators
	wait, choice       Row

	// A lane's clock counts up from 0 to limit. The counts hold from before to elapsed, the time of the next event.
	limit, before, elapsed Row

	least  Row           // the lowest ceiling whose waits float32 resolves, or −Inf where no wait matters
	target Row           // where in the ceiling the next event falls
	made   [Lanes]uint32 // the events of this bin
}

// margin is the share of the ceiling, after each boundary, in which the machine leaves the choice to float64. It is
// four steps of the random number, which is more than rounding can add to a channel.
const margin = 0x1p-21

var infinity = float32(math.Inf(1))

// control is the program of an interpreter, and its state between calls.
type control struct {
	// A step goes through these in turn.
	bundles list // lookups to = table[x + a], of which an event changes one in each run. b keeps the last a.
	rates   list // leaves the ceiling in the accumulator
	ceiling *Row
	choices list // a head sets the word to, which is i unless the target has passed a member's boundary a
	// With many channels, the assembly finds the same by bisection. A lane's index, into rows that follow each other,
	// grows by i where the target has passed a[index]. Then each word to is looked up in its table, by channel.
	probes, wordTables list
	watches            list // each raises the alarm where a ≥ b and c < d
	// These add the field i, j of the word a to the count to. For a committed state, b is the area.
	committed, uncommitted list

	chore list // what compute runs

	first, end int    // the lanes to work on. The assembly goes on to its full width.
	offset     uint64 // of the first in a row, in bytes
	entry      entry
	budget     uint64 // the steps left until it pauses
	inTime     uint64 // 0 if no lane has an event in this step
	going      uint64 // once the budget is spent: the lanes that have time left, counted from the first
}

// entry is where the interpreter goes on.
type entry uint64

const (
	atWindow entry = iota // which starts a window in every lane, and makes no step
	atStep
	atChange
)

// pause is why the interpreter returned.
type pause uint32

const (
	finished pause = iota // no lane has time left
	spent                 // the budget is
	alarmed               // a lane may need attention before its event is applied
)

// interpreter is one implementation of the typed kernel.
type interpreter struct {
	width   int // the lanes that step together
	steps   func(r *registers, c *control) pause
	compute func(r *registers, c *control) pause
}
