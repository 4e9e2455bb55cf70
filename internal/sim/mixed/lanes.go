package mixed

import (
	"math"

	"waggle/internal/sim"
)

// lanes is what every engine needs to know of the lanes: which run, how far each has come, and what each decided.
//
// An engine counts time down. In a bin or a slice, "left" falls from 1 at the start to 0 at the end.
type lanes struct {
	running, undecided uint64 // a bit for each lane. With no quorum, no lane is undecided.
	realization        [Lanes]int
	bin                [Lanes]int // the bins done
	decisions          [Lanes]decision
	lookouts           []sim.Lookout // by lane; nil with no conditions

	binWidth        float64
	stopAtQuorum    bool
	stopAtCondition bool
	// The quorum opens at the time after, which is the share openShare of the way through the bin openBin.
	after     float64
	openBin   int
	openShare float64
}

type decision struct {
	option int
	time   float64
	made   bool
}

// sameInstant is the relative gap within which two times differ by rounding alone, such as 2.1 and 7·0.3.
const sameInstant = 1e-12

func newLanes(p Process) lanes {
	l := lanes{binWidth: p.BinWidth, stopAtQuorum: p.StopAtQuorum, lookouts: sim.NewLookouts(p.Conditions, p.Network, Lanes)}
	l.stopAtCondition = p.Conditions.CanStop()
	if p.Quorum == nil {
		return l
	}
	l.after = p.Quorum.After
	bins := min(l.after/p.BinWidth, math.MaxInt32)
	if edge := math.Round(bins); math.Abs(bins-edge) <= sameInstant*edge {
		bins = edge
	}
	l.openBin = int(bins)
	l.openShare = bins - math.Floor(bins)
	return l
}

// anyOf reports whether a set has any of the width lanes from first on.
func anyOf(set uint64, first, width int) bool { return set>>first<<(Lanes-width) != 0 }

// opening is the value of left, in one of a bin's slices, from which on the lane can decide. It is 1 if the lane can
// throughout, and 0 if it cannot at all.
func (l *lanes) opening(lane, slice, slices int) float32 {
	return float32(l.openingInSlice(lane, slice, slices))
}

// openingInBin is opening for an engine that does not cut bins.
func (l *lanes) openingInBin(lane int) float64 { return l.openingInSlice(lane, 0, 1) }

func (l *lanes) openingInSlice(lane, slice, slices int) float64 {
	switch {
	case l.running&l.undecided>>lane&1 == 0 || l.bin[lane] < l.openBin:
		return 0
	case l.bin[lane] > l.openBin:
		return 1
	default:
		return min(max(1-l.closedFor(slice, slices), 0), 1)
	}
}

// closedFor is the time, in slices, from the start of a slice of openBin until the quorum opens.
func (l *lanes) closedFor(slice, slices int) float64 {
	return float64(l.openShare*float64(slices)) - float64(slice)
}

// decideIn records that a lane reached the quorum in one of its bin's slices.
func (l *lanes) decideIn(lane, option, slice, slices int, left float32) {
	opensHere := l.bin[lane] == l.openBin && l.closedFor(slice, slices) >= 0
	if opensHere && left >= l.opening(lane, slice, slices) {
		l.decide(lane, option, l.after)
		return
	}
	l.decideAt(lane, option, (float64(slice+1)-float64(left))/float64(slices))
}

// decideInBin is decideIn for an engine that does not cut bins.
func (l *lanes) decideInBin(lane, option int, left float64) {
	if l.bin[lane] == l.openBin && left >= l.openingInBin(lane) {
		l.decide(lane, option, l.after)
		return
	}
	l.decideAt(lane, option, 1-left)
}

func (l *lanes) decideAt(lane, option int, shareOfBin float64) {
	l.decide(lane, option, max(l.after, (float64(l.bin[lane])+shareOfBin)*l.binWidth))
}

func (l *lanes) decide(lane, option int, time float64) {
	l.decisions[lane] = decision{option: option, time: time, made: true}
	l.undecided &^= 1 << lane
	if l.stopAtQuorum {
		l.running &^= 1 << lane
	}
}
