package mixed

import (
	"math"
	"math/bits"

	"waggle/internal/model"
	"waggle/internal/sim/mixed/compile"
)

// machine runs a program in a group of neighbouring lanes. A step is one pass through its code, and one event in each
// lane that has time left.
type machine struct {
	*registers
	control
	interpreter
	stride uint64 // the most steps in one call. Go cannot preempt the assembly.

	rows    []Row // the program's
	areas   []Row // by state: Σ change·elapsed
	words   []Row
	running []*Row // by channel
	zero    *Row
	one     *Row

	// By population. The means hold only for a lane whose clock ran through the bin in one go.
	counts, means []*Row

	refresh      list // readies the bundles for counts that Go may have changed
	summary      list // sets counts and means, and clears the areas
	allWatches   list
	doubtWatches list // allWatches without the quorum's
}

// neighbourhood keeps a small program's rows next to the registers. A processor takes addresses that are a multiple
// of 4 KiB apart for the same at first, and rows that lay wherever they were allocated cost up to 10% for that.
type neighbourhood struct {
	registers registers
	rows      [45]Row
}

func newMachine(p *compile.Program, network *model.Network, kernel Kernel) *machine {
	near := new(neighbourhood)
	free := near.rows[:]
	take := func(n int) (rows []Row) {
		if n > len(free) {
			return make([]Row, n)
		}
		rows, free = free[:n:n], free[n:]
		return rows
	}
	m := &machine{
		registers:   &near.registers,
		interpreter: interpreterInGo,
		words:       take(len(p.Words)),
		areas:       take(len(network.States)),
		rows:        take(p.Rows),
		zero:        new(Row),
		one:         filled(1),
	}
	if inAssembly, ok := typedAssembly[kernel]; ok {
		m.interpreter = inAssembly
	}
	for row, value := range p.Constants {
		m.rows[row] = *filled(value)
	}
	// A lane that is never started is still computed, and looks its counts up in tables.
	for state, count := range network.Start {
		m.rows[state] = *filled(float32(count))
	}
	for _, channel := range p.Channels {
		m.running = append(m.running, &m.rows[channel.Running])
	}
	m.link(p, network)

	const callInstructions = 1 << 15 // about a millisecond
	instructions := 1 + len(m.bundles) + len(m.rates) + len(m.choices)
	m.stride = uint64(1 + callInstructions/instructions)
	if len(p.WideRows) > 0 {
		m.stride = 1
	}
	return m
}

func filled(x float32) *Row {
	row := new(Row)
	for lane := range row {
		row[lane] = x
	}
	return row
}

// turnToGroup picks the group that holds the lowest of some lanes, and returns all of its lanes.
func (m *machine) turnToGroup(lanes uint64) (group uint64) {
	m.first = bits.TrailingZeros64(lanes) &^ (m.width - 1)
	group = math.MaxUint64 >> (Lanes - m.width) << m.first
	m.end = bits.Len64(lanes & group)
	m.offset = uint64(4 * m.first)
	return group
}

func (m *machine) resume(at entry) pause {
	m.entry = at
	return m.steps(m.registers, &m.control)
}

func (m *machine) do(chore list) {
	if len(chore) > 0 {
		m.chore = chore
		m.compute(m.registers, &m.control)
	}
}

const noChannel = -1

// setEvent replaces the event that a lane is about to have by that of a channel, or by none.
func (m *machine) setEvent(lane int, words []compile.Word, channel int) {
	for i := range m.words {
		m.words[i][lane] = 0
		if channel != noChannel {
			m.words[i][lane] = math.Float32frombits(words[i].ByChannel[channel])
		}
	}
}

// dropEvent takes back the count of the event that a lane was about to have, if any.
func (m *machine) dropEvent(lane int) {
	if m.hasEvent(lane) {
		m.made[lane]--
	}
}

// halt leaves a lane no time, no event, and no reason for an alarm.
func (m *machine) halt(lane int) {
	m.limit[lane], m.before[lane], m.elapsed[lane] = 0, 0, 0
	m.opens[lane], m.least[lane] = infinity, -infinity
	m.setEvent(lane, nil, noChannel)
}

// nearBoundary reports whether a lane's target lies in a margin.
func (m *machine) nearBoundary(lane int) bool { return m.gap[lane] < m.ceiling[lane]*margin }

// outOfRange reports whether a lane with time left has a ceiling that is too low to resolve, infinite or NaN.
func (m *machine) outOfRange(lane int) bool {
	ceiling := m.ceiling[lane]
	return m.before[lane] < m.limit[lane] && !(ceiling >= m.least[lane] && ceiling < infinity)
}

// suspects finds the lanes that may have raised an alarm, with no branch to mispredict: those that fail the check, whose
// target is not below sure, or that can decide.
func (m *machine) suspects(sure *Row) (lanes uint64) {
	ceiling := m.ceiling
	for lane := min(m.end, Lanes) - 1; lane >= max(m.first, 0); lane-- {
		calm := bit(m.gap[lane] > float32(ceiling[lane]*margin)+m.least[lane]) &
			bit(m.target[lane] < sure[lane]) & bit(m.opens[lane] >= m.elapsed[lane])
		lanes = lanes<<1 | (1 - calm)
	}
	return lanes << m.first
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
