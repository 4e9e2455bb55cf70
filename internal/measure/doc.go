// Package measure turns simulated realizations into tallies that add up, and tallies into the measures of a cell.
// docs/measures.md defines each measure.
//
// The words used here:
//
//   - A population is the uncommitted agents (0) or those on one option (1 to k).
//   - The plateau is the last bins of a realization. Over it, m is the mean of a population's bin means, and w their
//     mean distance from m. Both are kept in agents.
//   - A lane holds one of the realizations that are simulated side by side. A set of lanes is a uint64.
//   - An outcome is what one realization contributes to the measures.
//   - A tally is exact sums over outcomes, and a summary is the measures that a tally gives.
//   - Pilots, homes, lenders and loans are how realizations stop once they have settled: see pilot.go.
package measure
