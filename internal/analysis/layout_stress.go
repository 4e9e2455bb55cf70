package analysis

import (
	"math"
	"math/rand/v2"
	"slices"
)

const stressRounds = 25

// affordablePivots keeps both the rounds and the searches of a whole graph to a few tenths of a second.
func affordablePivots(agents, links int) int {
	return max(2, min(1_000_000/agents, 50_000_000/(agents+2*links)))
}

// minimizeStress places a component so that distances are near to the hops d between its agents. It lowers
// Σ (distance − d)²/d² one pair at a time, with falling steps, which is stochastic gradient descent. In a large
// component an agent is paired only with its neighbours and with some pivots, each of which stands for many agents.
func minimizeStress(s *search, places []Place, members []int32, mostPivots int) {
	if len(members) == 1 {
		return
	}
	source := rand.New(rand.NewPCG(1, uint64(len(members))))
	pivots := slices.Clone(members)
	source.Shuffle(len(pivots), func(i, j int) { pivots[i], pivots[j] = pivots[j], pivots[i] })
	pivots = pivots[:min(len(pivots), mostPivots)]
	hops, diameter := s.hopsFrom(pivots, members)
	for _, agent := range members {
		places[agent] = Place{X: source.Float64(), Y: source.Float64()}
	}
	standsFor := float64(len(members)) / float64(len(pivots))
	const lastStep = 0.02
	for round := range stressRounds {
		step := lastStep * math.Pow(diameter*diameter/lastStep, 1-float64(round)/(stressRounds-1))
		for _, p := range source.Perm(len(pivots)) {
			pivot := places[pivots[p]]
			for i, d := range hops[p] {
				if d > 1 {
					places[members[i]].approach(pivot, float64(d), min(1, step*standsFor/float64(d*d))/2)
				}
			}
		}
		for _, agent := range members {
			for _, others := range s.neighbours(agent) {
				for _, other := range others {
					places[agent].approach(places[other], 1, min(1, step)/2)
				}
			}
		}
	}
	if len(pivots) < len(members) { // the leaves of one hub have the same pairs, and so would hide each other
		for _, agent := range members {
			places[agent].X += 0.6 * (source.Float64() - 0.5)
			places[agent].Y += 0.6 * (source.Float64() - 0.5)
		}
	}
}

// hopsFrom gives the hops from each pivot to each member of their component, and the most of them.
func (s *search) hopsFrom(pivots, members []int32) (hops [][]float32, most float64) {
	for _, pivot := range pivots {
		for _, agent := range members {
			s.hops[agent] = -1
		}
		s.walk(pivot)
		row := make([]float32, len(members))
		for i, agent := range members {
			row[i] = float32(s.hops[agent])
		}
		hops, most = append(hops, row), max(most, float64(slices.Max(row)))
	}
	return hops, most
}

// approach goes a share of the way to being at a distance from another place.
func (p *Place) approach(other Place, distance, share float64) {
	dx, dy := p.X-other.X, p.Y-other.Y
	if now := math.Sqrt(dx*dx + dy*dy); now > 0 {
		move := share * (distance - now) / now
		p.X, p.Y = p.X+move*dx, p.Y+move*dy
	}
}
