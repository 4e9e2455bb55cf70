package mixed

import (
	"math"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// rateGraph evaluates a network's rates in float64, for one lane at a time. It has the last word on every rate.
type rateGraph struct {
	network *model.Network
	graph   *expr.Graph
	timed   bool

	counts  []int     // by state, of the lane that is loaded
	rates   []float64 // by transition, as last evaluated
	span    float64   // how far lookAhead tries to see, in bins
	dormant *outlook  // if not nil, it holds for every part of the window, until an event

	variables, values []float64
	box, bounds       []expr.Interval
	agents            []int
	shortfalls        []float64

	cleaned       *expr.Graph // nil until a rate looks bad
	cleanedValues []float64
}

func newRateGraph(network *model.Network) *rateGraph {
	states, nodes := len(network.States), len(network.Rates().Nodes)
	return &rateGraph{
		network: network, graph: network.Rates(), timed: network.DependsOnTime(),
		counts: make([]int, states), rates: make([]float64, len(network.Transitions)),
		variables: make([]float64, states+1), values: make([]float64, nodes),
		box: make([]expr.Interval, states+1), bounds: make([]expr.Interval, nodes),
		agents: make([]int, network.Options()),
	}
}

func (g *rateGraph) load(rows []Row, lane int) {
	for state := range g.counts {
		g.counts[state] = int(rows[state][lane])
	}
}

func (g *rateGraph) store(rows []Row, lane int) {
	for state, count := range g.counts {
		rows[state][lane] = float32(count)
	}
}

func (g *rateGraph) apply(transition int) {
	for _, change := range g.network.Transitions[transition].Changes {
		g.counts[change.State] += change.Agents
	}
}

// committed is the agents on each option, until the next call.
func (g *rateGraph) committed() []int {
	for option, states := range g.network.Committed {
		g.agents[option] = 0
		for _, state := range states {
			g.agents[option] += g.counts[state]
		}
	}
	return g.agents
}

// evaluate sets the rates at a time, and returns their sum or the first that is bad.
func (g *rateGraph) evaluate(t float64) (total float64, bad *model.BadRateError) {
	for state, count := range g.counts {
		g.variables[state] = float64(count)
	}
	g.variables[len(g.counts)] = t
	g.graph.Evaluate(g.variables, g.values)
	for i, id := range g.graph.Outputs {
		g.rates[i] = 0
		if rate := g.values[id]; g.network.Transitions[i].Possible(g.counts) {
			if !model.IsRate(rate) {
				rate = g.withoutResidues(i)
			}
			if !model.IsRate(rate) {
				return 0, g.network.BadRate(i, g.counts, t)
			}
			g.rates[i] = rate
			total += rate
		}
	}
	return total, nil
}

// withoutResidues evaluates a rate that looks bad again, at the same variables, with 0 for terms that cancel.
func (g *rateGraph) withoutResidues(transition int) float64 {
	if g.cleaned == nil {
		g.cleaned = g.network.WithoutResidues().Rates()
		g.cleanedValues = make([]float64, len(g.cleaned.Nodes))
	}
	g.cleaned.Evaluate(g.variables, g.cleanedValues)
	return g.cleanedValues[g.cleaned.Outputs[transition]]
}

// outlook is what is known of the total rate from now until end, for as long as the counts hold.
type outlook struct {
	end            float64
	floor, ceiling float64
	lowest         float64 // the least bound of any rate, if that is below 0; −∞ if one may be NaN
	suspect        bool    // a rate may be bad at some time
}

// shortestSuspect is the share of a bin to which lookAhead narrows where a rate may be bad, so that this is seen even
// where no event is proposed.
const shortestSuspect = 0x1p-6

// findDormant notes whether the rates are constant from one time to another, and suspect only because the bounds on
// one that lies at 0 allow for rounding. So it is with tanh(t − 20) − tanh(t − 25) long after the pulse. No shorter
// stretch has tighter bounds then, and lookAhead need not work them out again for each.
func (g *rateGraph) findDormant(from, to float64) {
	const fewEvents = 1e-3
	if g.dormant = nil; !g.timed {
		return
	}
	whole, short := g.bound(from, to), float64((to-from)*shortestSuspect)
	if !whole.suspect || !((whole.ceiling-whole.floor-whole.lowest)*(to-from) < fewEvents) ||
		g.bound(from, from+short) != whole || g.bound(to-short, to) != whole {
		return
	}
	if _, bad := g.evaluate((from + to) / 2); bad == nil {
		g.dormant = new(whole)
	}
}

// lookAhead finds a stretch of the bin, from now to no later than end, over which the ceiling is finite and wastes few
// waits. If no rate depends on time, it evaluates them.
func (g *rateGraph) lookAhead(now, end float64, time func(share float64) float64) (outlook, *model.BadRateError) {
	const shortest = 0x1p-40 // over which a rate with no finite bound is taken to be constant
	for ; g.timed; g.span /= 2 {
		g.span = min(g.span, end-now)
		until := min(now+g.span, end)
		if g.span == end-now {
			until = end
		}
		from, to := time(now), time(until)
		o := g.bound(from, to)
		o.end = until
		slack := o.ceiling - o.floor
		wasteful := slack*(to-from) > 2 && slack > o.ceiling/4 || o.suspect && g.span > shortestSuspect
		if o.ceiling <= math.MaxFloat64 && (!wasteful || g.span <= shortest) {
			g.span *= 2
			return o, nil
		}
		if g.span <= shortest {
			end = until
			g.span *= 2
			break
		}
	}
	total, bad := g.evaluate(time(now))
	return outlook{end: end, floor: total, ceiling: total}, bad
}

// bound encloses the total rate from one time to another, at the loaded counts.
func (g *rateGraph) bound(from, to float64) (o outlook) {
	if g.dormant != nil {
		return *g.dormant
	}
	for state, count := range g.counts {
		g.box[state] = expr.Point(float64(count))
	}
	g.box[len(g.counts)] = expr.Interval{Low: from, High: to}
	g.graph.Bound(g.box, g.bounds)
	for i, id := range g.graph.Outputs {
		if rate := g.bounds[id]; g.network.Transitions[i].Possible(g.counts) {
			o.floor += max(rate.Low, 0)
			o.ceiling += max(rate.High, 0)
			o.suspect = o.suspect || rate.MaybeNaN || rate.Low < 0
			if o.lowest = min(o.lowest, rate.Low); rate.MaybeNaN {
				o.lowest = math.Inf(-1)
			}
		}
	}
	return o
}
