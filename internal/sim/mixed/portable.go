package mixed

import (
	"math"

	"waggle/internal/model"
	"waggle/internal/sim"
)

func beginSliceInGo(b *block) uint32 {
	b.slice.reseed(&b.realization, math.MaxUint64)
	b.left = b.used
	return 0
}

func endSliceInGo(b *block) uint32 {
	options := b.options[:b.optionBytes[0]/optionSize]
	for i := range options {
		o := &options[i]
		for lane := range Lanes {
			o.mean[lane] = o.before[lane] + o.area[lane]
		}
		o.before, o.area = o.count, Row{}
	}
	for lane := range Lanes {
		b.sumUncommitted(lane, len(options))
	}
	return 0
}

// portable makes steps by Gillespie's direct method, in one lane after another. It defines what the assembly must do,
// bit for bit: the float32() around each product forbids fusing it.
//
// sigma holds σ by count. It is nil for the linear response.
func portable(b *block, sigma []float32, lanes uint64, budget uint32, quorum bool) (events uint32, going uint64) {
	options := b.options[:b.optionBytes[0]/optionSize]
	var local [model.MaxOptions]scalarOption
	state := local[:len(options)]
	for i := range state {
		o := &options[i]
		state[i] = scalarOption{
			discovery:   o.discovery[0],
			abandonment: o.abandonment[0],
			recruitment: o.recruitment[0],
			inhibition:  o.inhibition[0],
			belowQuorum: o.belowQuorum[0],
		}
	}
	for lane := range sim.EachLane(lanes) {
		w := quorumWatch{stop: b.stop[0] != 0, decided: b.decided[lane], winner: b.winner[lane]}
		if quorum && w.decided == 0 {
			w.opens = b.opens[lane]
		}
		at, uncommitted := progress{left: b.left[lane], random: b.slice.get(lane), budget: budget}, b.size[0]
		for i := range state {
			o := &state[i]
			o.count, o.area = options[i].count[lane], options[i].area[lane]
			o.signal = float32(o.inhibition * response(sigma, o.count))
			uncommitted -= o.count
		}
		if len(state) == 2 {
			events += portablePair((*[2]scalarOption)(state), uncommitted, sigma, &at, &w)
		} else {
			events += portableLane(state, uncommitted, sigma, &at, &w)
		}
		for i := range state {
			options[i].count[lane], options[i].area[lane] = state[i].count, state[i].area
		}
		b.decided[lane], b.winner[lane] = w.decided, w.winner
		b.slice.set(lane, at.random)
		b.left[lane] = at.left
		going |= bit(at.left > 0) << lane
	}
	return events, going
}

// progress is how far a lane has come in its slice, and how many events it may have before it pauses.
type progress struct {
	left   float32
	random xoshiro
	budget uint32
}

// scalarOption is one lane of an option.
type scalarOption struct {
	count, signal float32
	// area is the integral of count minus its value at the slice's start. Being
	// small, it loses less to rounding than the integral of count would.
	area float32
	// later sums the signals of the options after this one. Subtracting an option's
	// own signal from the sum of all would lose the faint ones to cancellation.
	later                                           float32
	afterGain, afterLoss                            float32 // running totals of the rates
	discovery, abandonment, recruitment, inhibition float32
	belowQuorum                                     float32
}

// quorumWatch looks for the quorum in one lane. Its fields are those of block.
type quorumWatch struct {
	opens, decided, winner float32
	stop                   bool
}

// stops looks at counts that hold while the time left falls from before to after, and reports whether the lane ends
// there. Looking at spans of time, and not at events, also finds a quorum that is already held when it opens.
func (w *quorumWatch) stops(options []scalarOption, before, after float32) bool {
	due := min(before, w.opens)
	if after > due {
		return false
	}
	var most, leader float32
	for i := range options {
		if o := &options[i]; o.count > max(most, o.belowQuorum) {
			most, leader = o.count, float32(i+1)
		} else if o.count >= most {
			most, leader = o.count, 0
		}
	}
	if leader == 0 {
		return false
	}
	w.opens, w.decided, w.winner = 0, due, leader
	return w.stop
}

// portableLane leaves a lane no time, unless it pauses.
func portableLane(
	options []scalarOption, uncommitted float32, sigma []float32, at *progress, w *quorumWatch,
) (events uint32) {
	left, random := at.left, at.random
	for at.left = 0; events < at.budget; events++ {
		wait := exponential(random.plus())
		random = random.next()
		choice := uniform(random.plus())
		random = random.next()

		var later, earlier, total float32
		for i := len(options) - 1; i >= 0; i-- {
			options[i].later = later
			later += options[i].signal
		}
		for i := range options {
			o := &options[i]
			o.afterGain = total + float32((float32(o.count*o.recruitment)+o.discovery)*uncommitted)
			total = o.afterGain + float32((o.later+o.abandonment+earlier)*o.count)
			o.afterLoss = total
			earlier += o.signal
		}

		// A wait that passes the slice's end is dropped, which is exact because
		// waits are memoryless. With no rate at all it is infinite or NaN.
		before := left
		left -= wait / total
		if w.opens > 0 && w.stops(options, before, left) || !(left > 0) {
			return events
		}
		// Counting the channels passed avoids a branch that cannot be predicted.
		target, passed := float32(total*choice), uint32(0)
		for i := range options {
			passed += reached(target, options[i].afterGain) + reached(target, options[i].afterLoss)
		}
		o, sign := &options[passed/2], passed<<31
		change := math.Float32frombits(0x3f800000 | sign)
		o.count += change
		uncommitted -= change
		o.area += float32(change * left)
		o.signal = float32(o.inhibition * response(sigma, o.count))
	}
	at.left, at.random = left, random
	return events
}

// portablePair is portableLane for two options, with the counts kept in registers.
func portablePair(
	options *[2]scalarOption, uncommitted float32, sigma []float32, at *progress, w *quorumWatch,
) (events uint32) {
	a, b := &options[0], &options[1]
	n0, n1, n2 := uncommitted, a.count, b.count
	left, random := at.left, at.random
	for at.left = 0; events < at.budget; events++ {
		wait := exponential(random.plus())
		random = random.next()
		choice := uniform(random.plus())
		random = random.next()

		afterGain1 := float32((float32(n1*a.recruitment) + a.discovery) * n0)
		afterLoss1 := afterGain1 + float32((float32(b.inhibition*response(sigma, n2))+a.abandonment)*n1)
		afterGain2 := afterLoss1 + float32((float32(n2*b.recruitment)+b.discovery)*n0)
		total := afterGain2 + float32((float32(a.inhibition*response(sigma, n1))+b.abandonment)*n2)
		before := left
		left -= wait / total
		if w.opens > 0 && (n1 > a.belowQuorum || n2 > b.belowQuorum) {
			a.count, b.count = n1, n2
			if w.stops(options[:], before, left) {
				return events
			}
		}
		if !(left > 0) {
			a.count, b.count = n1, n2
			return events
		}
		target := float32(total * choice)
		change := &pairChanges[(reached(target, afterGain1)+reached(target, afterLoss1)+reached(target, afterGain2))%4]
		n0, n1, n2 = n0+change[0], n1+change[1], n2+change[2]
		a.area += float32(change[1] * left)
		b.area += float32(change[2] * left)
	}
	a.count, b.count, at.left, at.random = n1, n2, left, random
	return events
}

// pairChanges is what each channel adds to n₀, n₁ and n₂.
var pairChanges = [4][4]float32{{-1, 1, 0}, {1, -1, 0}, {-1, 0, 1}, {1, 0, -1}}

// reached is 1 if x ≥ bound, else 0. Non-negative floats order like their bits.
func reached(x, bound float32) uint32 {
	return ^(math.Float32bits(x) - math.Float32bits(bound)) >> 31
}
