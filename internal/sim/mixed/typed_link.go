package mixed

import (
	"math"

	"waggle/internal/model"
	"waggle/internal/sim/mixed/compile"
)

// link turns a program, whose rows are numbers, into the machine's lists, whose rows are pointers.
func (m *machine) link(p *compile.Program, network *model.Network) {
	m.linkBundles(p)
	m.linkRates(p)
	m.linkChoices(p)
	m.linkSearch(p)
	m.linkWatches(p)
	m.linkChanges(p, network)
	m.linkSummary(network)
}

func (m *machine) linkBundles(p *compile.Program) {
	var bundles, refresh []instruction
	for _, bundle := range p.Bundles {
		op := opHead
		for _, in := range bundle {
			to, count, last := &m.rows[in.To], &m.rows[in.A], new(Row)
			bundles = append(bundles, instruction{op: op, to: to, a: count, b: last, x: float32(in.Table), table: p.Tables})
			refresh = append(refresh, instruction{op: opLookup, to: to, a: count, table: p.Tables[in.Table:]})
			refresh = append(refresh, m.addTo(last, m.zero, 1, count))
			op = opMember
		}
	}
	m.bundles, m.refresh = newList(bundles), newList(refresh)
}

// addTo sets to = onto + weight·row.
func (m *machine) addTo(to, onto *Row, weight float32, row *Row) instruction {
	return instruction{op: opMulAdd, to: to, a: m.one, y: weight, b: row, c: onto}
}

func (m *machine) linkRates(p *compile.Program) {
	opcodes := [...]opcode{
		compile.MulAdd: opMulAdd, compile.Lookup: opLookup, compile.Pick: opPick,
		compile.Reciprocal: opReciprocal, compile.Root: opRoot,
	}
	var code []instruction
	accumulated := m.zero // the row that the accumulator equals, if any
	for i, in := range p.Code {
		linked := instruction{
			op: opcodes[in.Op], to: &m.rows[in.To], x: in.X, y: in.Y, table: p.Tables[in.Table:],
			a: &m.rows[in.A], b: &m.rows[in.B], c: &m.rows[in.C], d: &m.rows[in.D],
		}
		if in.Op == compile.MulAdd {
			value, isConstant := p.Constants[in.C]
			next := p.Code[min(i+1, len(p.Code)-1)]
			switch {
			case next.Op == compile.MulAdd && next.C != in.To && in.To != p.Ceiling && linked.c != accumulated:
				linked.op = opAside
			case linked.c == accumulated || accumulated == m.zero && isConstant && value == 0:
				linked.op = opAccumulate
			}
		}
		if linked.op == opMulAdd || linked.op == opAccumulate {
			accumulated = linked.to
		} else if linked.to == accumulated {
			accumulated = nil
		}
		code = append(code, linked)
	}
	m.ceiling = &m.rows[p.Ceiling]
	if accumulated != m.ceiling {
		code = append(code, m.addTo(new(Row), m.zero, 1, m.ceiling))
	}
	m.rates = newList(code)
}

func (m *machine) linkChoices(p *compile.Program) {
	var code []instruction
	for i, word := range p.Words {
		code = append(code, instruction{op: opHead, to: &m.words[i], i: word.ByChannel[0]})
		for _, step := range word.Steps {
			code = append(code, instruction{op: opMember, a: &m.rows[step.From], i: step.Bits})
		}
	}
	m.choices = newList(code)
}

func (m *machine) linkSearch(p *compile.Program) {
	var probes, tables []instruction
	if p.Searchable {
		for lane := range m.own {
			m.own[lane] = uint32(lane)
		}
		for candidates := len(p.Channels); candidates > 1; candidates -= candidates / 2 {
			half := candidates / 2
			probes = append(probes, instruction{op: opMember, a: m.running[half-1], i: uint32(half * Lanes)})
		}
		for i, word := range p.Words {
			table := make([]float32, len(word.ByChannel))
			for channel, bits := range word.ByChannel {
				table[channel] = math.Float32frombits(bits)
			}
			tables = append(tables, instruction{op: opMember, to: &m.words[i], table: table})
		}
	}
	m.probes, m.wordTables = newList(probes), newList(tables)
}

func (m *machine) linkWatches(p *compile.Program) {
	var code []instruction
	for _, watch := range p.Watches {
		agents, bar := &m.rows[watch.Agents], &m.rows[watch.Bar]
		code = append(code, instruction{op: opMember, a: agents, b: bar, c: &m.opens, d: &m.elapsed})
	}
	if len(p.Signals) > 0 && len(m.running) > 0 {
		sure := m.running[len(m.running)-1]
		code = append(code, instruction{op: opMember, a: &m.target, b: sure, c: &m.elapsed, d: &m.limit})
	}
	m.allWatches = newList(code)
	m.doubtWatches = newList(m.allWatches[len(p.Watches):])
}

func (m *machine) linkChanges(p *compile.Program, network *model.Network) {
	var committed, uncommitted []instruction
	populations := network.Populations()
	for i, word := range p.Words {
		for _, field := range word.Fields {
			change := instruction{op: opMember, to: &m.rows[field.State], a: &m.words[i], i: field.Left, j: field.Right}
			if populations[field.State] == 0 {
				uncommitted = append(uncommitted, change)
			} else {
				change.b = &m.areas[field.State]
				committed = append(committed, change)
			}
		}
	}
	m.committed, m.uncommitted = newList(committed), newList(uncommitted)
}

// linkSummary integrates by parts: over a bin of length 1, the mean of a count is its last value less its area. The
// uncommitted agents' area is minus the sum of the others'.
func (m *machine) linkSummary(network *model.Network) {
	var code []instruction
	sum := func(onto *Row, weight float32, rows []Row, states []int) *Row {
		if onto == m.zero && weight == 1 && len(states) == 1 {
			return &rows[states[0]]
		}
		to := new(Row)
		for _, state := range states {
			code, onto = append(code, m.addTo(to, onto, weight, &rows[state])), to
		}
		return onto
	}
	var committed, uncommitted []int
	for state, population := range network.Populations() {
		if population == 0 {
			uncommitted = append(uncommitted, state)
		} else {
			committed = append(committed, state)
		}
	}
	for population, states := range append([][]int{uncommitted}, network.Committed...) {
		count := sum(m.zero, 1, m.rows, states)
		mean := count
		if population > 0 {
			mean = sum(count, -1, m.areas, states)
		} else if len(states) > 0 {
			mean = sum(count, 1, m.areas, committed)
		}
		notNegative := instruction{op: opPick, to: new(Row), a: mean, b: m.zero, c: m.zero, d: mean}
		code = append(code, notNegative)
		m.counts, m.means = append(m.counts, count), append(m.means, notNegative.to)
	}
	for _, state := range committed {
		code = append(code, m.addTo(&m.areas[state], m.zero, 0, m.zero))
	}
	m.summary = newList(code)
}
