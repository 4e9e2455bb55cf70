package spatial

import "waggle/internal/lib/random"

// tabulated is the kernel for graphs on which there are few enough views to list. Each agent keeps the row of its view
// in that table, and its neighbours' events move it there. So a try only looks a number up.
//
// A row's number has the digits degree, near[counted−1], …, near[0] in the base radix, and then the state.
type tabulated struct {
	*swarm
	rules *rules

	radix   int32
	weights []int32   // by state, what one neighbour in it adds to a row
	totals  []float64 // by row, the agent's total rate
	sums    []float64 // by row, the running totals of its moves' rates
	// bounds has, for each degree, the highest total up to it. It ends before the first degree with a bad rate.
	bounds []float64

	bound float64
	rows  []int32 // by agent
	next  tries
}

// mostTabulated bounds the numbers in a table. Few of its rows are ever used, so it need not fit in a cache.
const mostTabulated = 1 << 21

// newTabulated returns nil if the rules do not allow it.
func newTabulated(s *swarm, r *rules) *tabulated {
	if r.usesTime || r.usesPosition {
		return nil
	}
	return &tabulated{swarm: s, rules: r}
}

// size is the number of rows for degrees below a radix, or 0 if the table would be too large.
func (k *tabulated) size(radix int) int {
	rows := len(k.rules.states)
	for range k.rules.counted + 1 {
		if rows *= radix; rows*k.rules.mostMoves > mostTabulated {
			return 0
		}
	}
	return rows
}

func (k *tabulated) start() bool {
	graph := k.world.Graph
	if k.size(graph.MaxDegree+1) == 0 {
		return false
	}
	if graph.MaxDegree >= int(k.radix) {
		k.tabulate(graph.MaxDegree + 1)
	}
	// The bound is that of this graph's degrees, and not of the table, which an earlier realization may have enlarged.
	if graph.MaxDegree >= len(k.bounds) || k.bounds[graph.MaxDegree] == 0 {
		return false
	}
	k.bound = k.bounds[graph.MaxDegree]
	if k.rows == nil {
		k.rows = make([]int32, len(k.states))
	}
	perDegree := int32(len(k.totals)) / k.radix
	for agent, state := range k.states {
		row := int32(state)
		for _, other := range graph.Hears.Of(agent) {
			row += perDegree + k.weights[k.states[other]]
		}
		k.rows[agent] = row
	}
	return true
}

func (k *tabulated) tabulate(radix int) {
	r, rows := k.rules, k.size(radix)
	k.radix, k.bounds = int32(radix), nil
	k.totals, k.sums, k.weights = make([]float64, rows), make([]float64, rows*r.mostMoves), make([]int32, len(r.states))
	weight := int32(len(r.states))
	for _, state := range r.watched[:r.counted] {
		k.weights[state], weight = weight, weight*k.radix
	}
	v, highest := r.newView(), 0.0
	// fill lists the views in which so many neighbours are left for the slots from one on, and reports whether all
	// their rates are good.
	var fill func(row, slot, left int) bool
	fill = func(row, slot, left int) bool {
		for count := 0; slot < r.counted && count <= left; count++ {
			if v.near[slot] = int32(count); !fill(row+count*int(k.weights[r.watched[slot]]), slot+1, left-count) {
				return false
			}
		}
		for state := 0; slot == r.counted && state < len(r.states); state++ {
			sums := k.sums[(row+state)*r.mostMoves:][:r.mostMoves]
			if v.state = state; r.accumulate(v, sums) != nil {
				return false
			}
			k.totals[row+state] = sums[len(sums)-1]
			highest = max(highest, sums[len(sums)-1])
		}
		return true
	}
	for ; v.degree < radix && fill(v.degree*int(weight), 0, v.degree); v.degree++ {
		k.bounds = append(k.bounds, highest)
	}
}

func (k *tabulated) pace() float64 { return k.bound * float64(len(k.states)) }

func (k *tabulated) run(steps uint64) {
	for k.now < k.binEnd && k.steps < steps && !k.ended() {
		k.next.draw(k.swarm, k.pace())
		last := k.now
		for try := 0; !k.stopped; try++ {
			var agent int
			var level float64
			if try, agent, level = k.nextEvent(try); try == k.next.count {
				break
			}
			k.now = k.next.times[try]
			k.act(agent, level)
		}
		k.now = last
	}
}

// nextEvent gives each try from one on its agent, and a level that is uniform below the bound. It returns the first
// whose level is below its agent's total rate, or else the number of tries.
func (k *tabulated) nextEvent(from int) (try, agent int, level float64) {
	choices, count, rows, totals, unit := k.next.choices, k.next.count, k.rows, k.totals, k.bound*0x1p-53
	for try = from; try < count; try++ {
		var choice uint64
		choice, choices = choices.Next()
		agent, choice = random.Split(choice, len(rows))
		if level = float64(int64(choice>>11)) * unit; level < totals[rows[agent]] {
			break
		}
	}
	k.next.choices = choices
	return try, agent, level
}

func (k *tabulated) act(agent int, level float64) {
	width := k.rules.mostMoves
	move := &k.rules.byState[k.states[agent]].moves[choose(k.sums[int(k.rows[agent])*width:][:width], level)]
	if len(move.Left) == 1 && !k.isWatched() { // most events need no more than this
		c := change{agent: int32(agent), from: k.states[agent], to: uint8(move.Right[0])}
		k.count(c.from, c.to, k.now)
		k.states[agent] = c.to
		k.events++
		k.follow(c)
		return
	}
	among := func(state int) []int32 { return k.inState(k.world.Graph.Hears.Of(agent), state) }
	for _, c := range k.perform(agent, move, among) {
		k.follow(c)
	}
}

// follow moves an agent that has changed, and all who hear it, to their new rows.
func (k *tabulated) follow(c change) {
	shift, rows, hearers := k.weights[c.to]-k.weights[c.from], k.rows, k.world.Graph.HeardBy.Of(int(c.agent))
	rows[c.agent] += int32(c.to) - int32(c.from)
	for _, other := range hearers {
		rows[other] += shift
	}
	k.charge(len(hearers))
}
