package compile

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// channels groups the transitions that can ever happen by the change that they make.
func (c *compiler) channels(rates *envelope) (channels []Channel) {
	places := map[string]int{}
	for i, transition := range c.Transitions {
		isZero := func(id expr.ID) bool { return c.graph.Nodes[id].Op == expr.Constant && c.graph.Nodes[id].Value == 0 }
		if isZero(rates.low[i]) && isZero(rates.high[i]) || slices.ContainsFunc(transition.Needs, c.neverMet) {
			continue
		}
		key := fmt.Sprint(transition.Changes)
		if _, ok := places[key]; !ok {
			places[key] = len(channels)
			channels = append(channels, Channel{Changes: transition.Changes})
		}
		channel := &channels[places[key]]
		channel.Transitions = append(channel.Transitions, i)
	}
	return channels
}

// neverMet reports whether a state can never hold the agents that a transition needs of it.
func (s *swarm) neverMet(need model.Term) bool {
	if s.isFree[need.State] {
		return float64(need.Agents) > s.agents
	}
	return need.Agents > s.Start[need.State]
}

// sumRates sets each channel's Running, and returns the ceiling.
func (c *compiler) sumRates(channels []Channel, rates *envelope, unit float64) (ceiling Row) {
	add := func(onto Row, channel Channel, nodes []expr.ID) Row {
		var rate sum
		for _, i := range channel.Transitions {
			rate = rate.plus(c.guardedRate(nodes[i], c.Transitions[i].Needs, unit))
		}
		return c.code.addRate(onto, c.code.factored(rate))
	}
	running := c.code.zero
	for i := range channels {
		running = add(running, channels[i], rates.low)
		channels[i].Running = running
	}
	if len(rates.signals) == 0 {
		return running
	}
	ceiling = c.code.mulAdd(c.code.zero, running, 0, 0, c.code.zero) // 0·running passes a NaN on
	for _, channel := range channels {
		ceiling = add(ceiling, channel, rates.high)
	}
	if _, alwaysValid := c.graph.ConstantOf(rates.invalid); !alwaysValid {
		ceiling = c.code.addSum(ceiling, c.widen(rates.invalid, c.bounds[rates.invalid]))
	}
	return ceiling
}

// guardedRate is a rate times unit. It is 0 where the needs are not met, and otherwise NaN where it would be negative.
func (c *compiler) guardedRate(id expr.ID, needs []model.Term, unit float64) sum {
	// What underflow takes must be far less than the kernel's margin, a millionth of a total of at least 10⁻⁴.
	const mostLost = 0x1p-36
	rate := c.lower(id).scaled(unit)
	if !rate.fits() || !(rate.facts().lost <= mostLost) {
		bounds := c.graph.Enclose(expr.Mul, c.bounds[id], expr.Point(unit), expr.Interval{})
		rate = c.widen(c.graph.Apply(expr.Mul, id, c.graph.Constant(unit)), bounds)
	}
	open := slices.DeleteFunc(slices.Clone(needs), func(need model.Term) bool { return c.implies(rate, need) })
	negative := c.mayBeNegative(rate, needs)
	if len(open) == 0 && !negative {
		return rate
	}
	value := c.code.asFactor(rate)
	row := value.row
	if negative {
		row = c.code.pick(row, c.code.zero, c.code.constant(float32(math.NaN())), row)
		open = needs // The check would otherwise see what the guard is there to hide.
	}
	for _, need := range open {
		row = c.code.pick(Row(need.State), c.code.constant(float32(need.Agents)), c.code.zero, row)
	}
	return leaf(row, value.either(facts{least: value.least, zero: true, wild: negative})).sum()
}

// implies reports whether a rate is 0 by itself wherever a need is not met.
func (c *compiler) implies(rate sum, need model.Term) bool {
	if !c.isFree[need.State] {
		return true
	}
	for count := range need.Agents {
		if !rate.zeroAt(need.State, count) {
			return false
		}
	}
	return true
}

// mayBeNegative reports whether a rate may be negative where its needs are met. A·(A − 1) is not, if it needs an A.
func (c *compiler) mayBeNegative(rate sum, needs []model.Term) bool {
	negative := func(f *factor) bool {
		keepsPositive := func(need model.Term) bool {
			least, known := c.given(f.form, need.State, need.Agents)
			next, _ := c.given(f.form, need.State, need.Agents+1)
			return known && least >= 0 && next >= least
		}
		return f.signed && (f.form == nil || !slices.ContainsFunc(needs, keepsPositive))
	}
	return slices.ContainsFunc(rate, func(t term) bool { return t.scale < 0 || slices.ContainsFunc(t.factors, negative) })
}

// watches finds, for each option that can reach the quorum, the agents that it needs to have it and to lead alone.
func (c *compiler) watches(quorum *model.Quorum) (watches []Watch) {
	code, options := c.code, len(c.Committed)
	larger := func(a, b Row) Row {
		if a == code.zero {
			return b
		}
		return code.pick(a, b, b, a)
	}
	agents := make([]Row, options)
	for option, states := range c.Committed {
		agents[option] = c.formRow(c.sumOf(states...))
	}
	later := slices.Repeat([]Row{code.zero}, options) // the most agents on any later option
	for option := options - 2; option >= 0; option-- {
		later[option] = larger(later[option+1], agents[option+1])
	}
	earlier := code.zero
	for option, needed := range quorum.Agents {
		bar := code.constant(float32(needed))
		if 2*needed <= c.Size { // more than half lead alone in any case
			bar = larger(bar, code.mulAdd(code.zero, code.one, 1, 1, larger(earlier, later[option])))
		}
		if needed <= c.Size {
			watches = append(watches, Watch{Agents: agents[option], Bar: bar})
		}
		earlier = larger(earlier, agents[option])
	}
	return watches
}

// fewestToSearch is the number of channels from which a binary search, whose every probe is a lookup lane by lane, is
// faster than a comparison with each boundary.
const fewestToSearch = 96

// boundariesToSearch returns the channels' Running, if there are many and each is an instruction's own result.
func (c *compiler) boundariesToSearch(channels []Channel) (boundaries []Row) {
	for _, in := range c.code.instructions {
		if next := len(boundaries); next < len(channels) && in.To == channels[next].Running {
			boundaries = append(boundaries, in.To)
		}
	}
	if len(boundaries) < max(len(channels), fewestToSearch) {
		return nil
	}
	return boundaries
}

// finish fills a program with just the instructions, constants, tables and wide values that its results need.
func (c *compiler) finish(p *Program) {
	results := []*Row{&p.Ceiling}
	for i := range p.Channels {
		results = append(results, &p.Channels[i].Running)
	}
	for i := range p.Watches {
		results = append(results, &p.Watches[i].Agents, &p.Watches[i].Bar)
	}
	for i := range p.Signals {
		results = append(results, &p.Signals[i].Low, &p.Signals[i].High)
	}
	c.code.prune(results)
	p.Bundles = c.takeBundles(p.Channels)
	for _, bundle := range p.Bundles {
		for i := range bundle {
			results = append(results, &bundle[i].To)
		}
	}
	boundaries := c.boundariesToSearch(p.Channels)
	p.Searchable = boundaries != nil
	renamed, rows := c.code.compact(Row(len(c.States)), boundaries, c.code.prune(results))
	for _, row := range results {
		*row = renamed[*row]
	}
	p.Rows, p.Code = rows, c.code.instructions

	p.Constants = map[Row]float32{}
	for bits, old := range c.code.constants {
		if row, ok := renamed[old]; ok {
			p.Constants[row] = math.Float32frombits(bits)
		}
	}
	p.Tables = c.tables.entries
	var wide []expr.ID
	for _, value := range c.wide {
		if row, ok := renamed[value.row]; ok {
			wide, p.WideRows = append(wide, value.node), append(p.WideRows, row)
		}
	}
	p.Wide = c.graph.Extract(wide...)
}
