// Package ensemble runs the realizations of one cell on any [sim.Simulator], and judges each: who led, when it
// settled, what it decided. The outcomes go into the tallies of package measure.
//
// A realization runs to the end (full.go), to its quorum (quorum.go), or until it has settled (pilot.go).
//
// The words used here, beside those of packages sim and measure:
//
//   - Over the plateau, m is the mean of a population's bin means, and w their mean distance from m, both in agents.
//   - A trace is the mean of each population in each bin, for a set of lanes.
//   - A part is consecutive realizations that share a tally.
//   - A block is measure.BlockSize consecutive realizations.
//   - A pilot is one of the first realizations of a block. It always runs to the end, and may become a reference.
//   - A probe is a short run that starts away from a steady state, to see whether the swarm returns to it.
package ensemble
