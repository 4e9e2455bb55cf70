package spatial

import "waggle/internal/lib/random"

// tabulated is the kernel for graphs on which there are few enough views to list. Each agent keeps the row of its view
// in that table, and its neighbours' events move it there. So a try only looks a number up.
//
// A row's number has the digits degree, near[counted−1], …, near[0] in the base radix, and then the state. A row is
// named by where it starts in sums.
type tabulated struct {
	*swarm
	rules *rules

	radix   int32
	width   int       // of a row: the most moves of any state
	sums    []float64 // by row, the running totals of its moves' rates
	weights []int32   // by state, what one neighbour in it adds to a row
	effects []effect  // by state and move, in rows of the same width
	// bounds has, for each degree, the highest total up to it. It ends before the first degree with a bad rate.
	bounds []float64

	bound float64
	rows  []int32 // by agent
	next  tries
}

// effect is what a change does to the rows.
type effect struct {
	turn         turn
	own, hearers int32 // what it adds to the agent's row, and to those of the agents that hear it
	hasPartners  bool  // the move is more than this change
}

// mostTabulated bounds the numbers in a table. Few of its rows are ever used, so it need not fit in a cache.
const mostTabulated = 1 << 21

// newTabulated returns nil if the rules do not allow it.
func newTabulated(s *swarm, r *rules) *tabulated {
	if r.tableRows(1) == 0 {
		return nil
	}
	return &tabulated{swarm: s, rules: r, width: r.mostMoves}
}

// tableRows is the number of rows for degrees below a radix, or 0 if the table would be too large or cannot hold the
// rates.
func (r *rules) tableRows(radix int) int {
	rows := len(r.states)
	for range r.counted + 1 {
		if rows *= radix; rows*r.mostMoves > mostTabulated || r.usesTime || r.usesPosition {
			return 0
		}
	}
	return rows
}

func (k *tabulated) start() bool {
	graph := k.world.Graph
	if k.rules.tableRows(graph.MaxDegree+1) == 0 {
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
	perDegree := int32(len(k.sums)) / k.radix
	for agent, state := range k.states {
		row := int32(state) * int32(k.width)
		for _, other := range graph.Hears.Of(agent) {
			row += perDegree + k.weights[k.states[other]]
		}
		k.rows[agent] = row
	}
	k.next.start(k.swarm, k.pace())
	return true
}

func (k *tabulated) tabulate(radix int) {
	r, rows := k.rules, k.rules.tableRows(radix)
	k.radix, k.bounds = int32(radix), nil
	k.sums, k.weights = make([]float64, rows*k.width), make([]int32, len(r.states))
	weight := int32(len(r.states) * k.width)
	for _, state := range r.watched[:r.counted] {
		k.weights[state], weight = weight, weight*k.radix
	}
	k.effects = make([]effect, len(r.states)*k.width)
	for state, own := range r.byState {
		for i, move := range own.moves {
			k.effects[state*k.width+i] = k.effectOf(uint8(state), uint8(move.Right[0]))
			k.effects[state*k.width+i].hasPartners = len(move.Left) > 1
		}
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
			sums := k.sums[row+state*k.width:][:k.width]
			if v.state = state; r.accumulate(v, sums) != nil {
				return false
			}
			highest = max(highest, sums[len(sums)-1])
		}
		return true
	}
	for ; v.degree < radix && fill(v.degree*int(weight), 0, v.degree); v.degree++ {
		k.bounds = append(k.bounds, highest)
	}
}

func (k *tabulated) effectOf(from, to uint8) effect {
	own := (int32(to) - int32(from)) * int32(k.width)
	return effect{turn: turnOf(from, to), own: own, hearers: k.weights[to] - k.weights[from]}
}

func (k *tabulated) pace() float64 { return k.bound * float64(len(k.states)) }

func (k *tabulated) run(steps uint64) {
	for k.now < k.binEnd && k.steps < steps && !k.ended() {
		first, end := k.next.take(k.swarm)
		clear(k.next.turns[first:end])
		for heardBy := &k.world.Graph.HeardBy; first < end && !k.stopped; {
			try, told := actAlone(k, first, end, k.states, heardBy.First, heardBy.Others)
			k.charge(told)
			if k.next.enter(k.swarm, first, try); try < end && !k.stopped {
				k.actWithPartners(try)
			}
			first = try + 1
		}
	}
}

// aim gives a try's agent, the running totals of its rates, and a level that is uniform below the bound.
func (k *tabulated) aim(try int) (agent int, sums []float64, level float64) {
	agent, rest := random.Split(k.next.choices[try], len(k.rows))
	return agent, k.sums[k.rows[agent]:][:k.width], float64(int64(rest>>11)) * (k.bound * 0x1p-53)
}

// actAloneInGo makes the tries from one to a later end. It returns the first whose move has partners, or else the end,
// and how many hearers were told of a change.
func actAloneInGo(k *tabulated, try, end int, states []uint8, first, others []int32) (stop, told int) {
	for ; try < end; try++ {
		agent, sums, level := k.aim(try)
		if level >= sums[len(sums)-1] {
			continue
		}
		e := &k.effects[int(states[agent])*k.width+choose(sums, level)]
		if e.hasPartners {
			break
		}
		k.next.agents[try], k.next.turns[try], states[agent] = uint32(agent), e.turn, e.turn.to()
		hearers := others[first[agent]:first[agent+1]]
		e.apply(k.rows, agent, hearers)
		told += len(hearers)
	}
	return try, told
}

func (k *tabulated) actWithPartners(try int) {
	agent, sums, level := k.aim(try)
	graph, move := k.world.Graph, &k.rules.byState[k.states[agent]].moves[choose(sums, level)]
	among := func(state int) []int32 { return k.inState(graph.Hears.Of(agent), state) }
	for _, c := range k.perform(agent, move, among, k.next.time(try)) {
		hearers := graph.HeardBy.Of(int(c.agent))
		k.effectOf(c.from, c.to).apply(k.rows, int(c.agent), hearers)
		k.charge(len(hearers))
	}
}

// apply moves an agent that has changed, and all who hear it, to their new rows.
func (e effect) apply(rows []int32, agent int, hearers []int32) {
	rows[agent] += e.own
	for _, other := range hearers {
		rows[other] += e.hearers
	}
}
