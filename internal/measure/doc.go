// Package measure turns simulated realizations into tallies that add up, and tallies into the measures of a cell.
// docs/measures.md defines each measure.
//
// An [Ensemble] runs realizations. Each gives an outcome, the outcomes are summed into a [Tally], and
// [Tally.Summarize] gives the measures with their errors and warnings. [Compare] then adds χ.
//
// The words used here:
//
//   - A state is one of the model's states, such as A[1].
//   - A population is the uncommitted agents (0) or those on one option (1 to k). It may consist of several states.
//   - The plateau is the last bins of a realization. Over it, m is the mean of a population's bin means, and w their
//     mean distance from m. Both are kept in agents.
//   - A lane holds one of the realizations that are simulated side by side. A set of lanes is a uint64.
//   - A trace is the mean of each population in each bin, for a set of lanes.
//   - An outcome is what one realization contributes to the measures.
//   - A tally is exact sums over outcomes, and a summary is the measures that a tally gives.
//   - An engine is a version of the rules that decide a sweep's numbers. Stored sweeps keep theirs.
//
// And for realizations that stop once they have settled, which pilot.go explains:
//
//   - A pilot is one of the first realizations of a block. It always runs to the end.
//   - A steady state is a level of all the populations at which one option leads, and which swarms do not leave.
//   - A reference is a pilot that ended at a steady state. Realizations that stop there use its plateau as their own.
//   - A probe is a short run that starts away from a steady state, to see whether the swarm returns to it.
package measure
