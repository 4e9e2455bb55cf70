// Package meanfield solves the deterministic limit of a swarm. For the fractions x of N agents in each state, that is
//
//	dx/dt = Σ change·rate(N·x) / N,  summed over the transitions.
//
// FixedPoints finds where it rests, Trace follows those points along a parameter, and a Path solves it in time.
// docs/mean-field.md says what is shown and what is not.
//
// Fixed points are found by branch and prune: the simplex is cut into boxes, and only those that interval bounds show
// to hold no root are dropped. The smallest boxes that remain go to Newton's method. If that takes more than the
// Effort allowed, the search probes from chosen starts instead, and its Set has a Gap.
//
// The files named fourrate do all this for the built-in models, with bounds made for their equations. Those named typed
// do it for any network. The two meet in the interfaces equations, for fixed points, and flow, for paths.
//
// # Words
//
//   - The simplex is the set of all fractions that are not negative and sum to 1. A face is the part of it where some
//     states are empty, and a point's support is the set of those that are not.
//   - The free states of a typed model are those from which the others follow, by the totals that it conserves.
//   - A root is a solution as Newton's method gives it, and its blur is how far rounding may have moved it. A Point is
//     a root whose stability is known.
//   - A point is degenerate if an eigenvalue's real part cannot be told from 0. It is singular if it lies on the
//     boundary where a rate is not smooth, as √x is not at 0. A faint point lies very near a singular one.
//   - A guard is a factor that stops a transition as a state on its left runs out.
//   - A scarce state holds a part of one agent.
package meanfield
