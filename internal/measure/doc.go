// Package measure turns the outcomes of realizations into tallies that add up, and tallies into the measures of a cell.
// It simulates nothing. docs/measures.md defines each measure.
//
// Each [Outcome] is included in a [Tally], and [Tally.Summarize] gives the measures with their errors and warnings.
// [Compare] then adds χ. The catalogue, in catalogue.go and warning.go, lists every column and warning of a row of
// results, and tables, figures and precision all read it. A new measure is a field of Outcome, its sums in Tally, a
// field of Summary, and one entry of the catalogue.
//
// The words used here, beside those of package sim:
//
//   - The plateau is the last bins of a realization, which stand for the stationary state.
//   - An outcome is what one realization contributes to the measures.
//   - A tally is exact sums over outcomes, and a summary is the measures that a tally gives.
//   - A [Rule] is a way to say how long a swarm takes to decide. The reader of the results chooses it.
//   - An engine is a version of all that decides a sweep's numbers. Stored sweeps keep theirs: see [engine.Rules].
//   - A steady state is a level of all the populations at which one option leads, and which swarms do not leave.
//   - A reference is a full run that ended at a steady state. Realizations that stop there share its plateau.
package measure
