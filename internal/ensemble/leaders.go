package ensemble

import (
	"math"
	"math/bits"

	"waggle/internal/model"
	"waggle/internal/sim"
)

// A lead is clear if it is by more than one in this many of the swarm.
const clearLead = 5

// optionSet has a bit for each option.
type optionSet uint32

func (s optionSet) several() bool { return bits.OnesCount32(uint32(s)) > 1 }

// leadership is who led a realization's plateau.
type leadership struct {
	agents    [model.MaxOptions]float64 // each option's mean counts, summed over the bins that it led
	squares   [model.MaxOptions]float64 // and their squares
	clearBins int                       // in which some option had a clear lead
	clearly   optionSet                 // the options with a clear lead in some bin
}

// findLeaders fills in each lane's leadership and LeadBins.
func (t *trace) findLeaders(outcomes *[sim.Lanes]outcome) {
	// Floats that are not negative order like their bits, and integers are compared without branches. The low bits of
	// a rank name its option.
	var first, second [sim.Lanes]int64
	agents := func(rank int64) float64 { return float64(math.Float32frombits(uint32(rank >> 4))) }
	for bin := t.PlateauStart(); bin < t.Bins; bin++ {
		clear(first[:])
		clear(second[:])
		for option := range t.populations - 1 {
			for lane, mean := range t.row(bin, option+1)[:min(t.width, sim.Lanes)] {
				rank := int64(int32(math.Float32bits(mean)))<<4 | int64(option)
				first[lane], second[lane] = max(first[lane], rank), max(second[lane], min(first[lane], rank))
			}
		}
		for lane := range min(t.lanes, sim.Lanes) {
			most := agents(first[lane])
			margin := most - agents(second[lane])
			if margin == 0 {
				continue
			}
			l, option := &outcomes[lane].leadership, first[lane]&15
			outcomes[lane].LeadBins[option]++
			l.agents[option] += most
			l.squares[option] += float64(most * most)
			if clearLead*margin > float64(t.size) {
				l.clearly |= 1 << option
				l.clearBins++
			}
		}
	}
}

// margins holds, by option and lane, the most agents by which the option has led any bin so far.
type margins []sim.Row

// see takes in the bin that the simulator has just finished.
func (m margins) see(simulator sim.Simulator) {
	if len(m) == 2 {
		one, other := simulator.PopulationMeans(1), simulator.PopulationMeans(2)
		raiseMargin(&m[0], one, other)
		raiseMargin(&m[1], other, one)
		return
	}
	var first, second sim.Row
	for option := range m {
		rank(&first, &second, simulator.PopulationMeans(option+1))
	}
	for option := range m {
		raiseMargin(&m[option], simulator.PopulationMeans(option+1), &second)
	}
}

func (m margins) reset(lane int) {
	for option := range m {
		m[option][lane] = 0
	}
}

// clearLeaders returns the options that have had a clear lead in a lane.
func (m margins) clearLeaders(lane, size int) (leaders optionSet) {
	for option := range m {
		if clearLead*float64(m[option][lane]) > float64(size) {
			leaders |= 1 << option
		}
	}
	return leaders
}
