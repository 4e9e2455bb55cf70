// Package spatial simulates a swarm on a graph or in an arena, exactly and with no time step. docs/space.md says what
// a transition means there.
//
// Every kernel here works by thinning. It tries agents at the times of a Poisson process whose rate is a bound on
// theirs, and lets the one that is tried act with the probability true rate / bound. The events that remain are those
// of the exact process, however the rate changes between tries. The kernels differ in how they get the bound:
//
//   - copying and tabulated, on a graph, use one bound for all agents. A try is then very cheap, but many are wasted
//     where most agents have little to do. Their tries depend on no state, so they are drawn in batches, then made,
//     and then counted together, unless a quorum or a condition is near.
//   - weighted keeps agents in classes, each with its own bound. A sight tells it what an agent sees and what the
//     bounds are: on a graph, among moving agents, or where everyone hears everyone.
//
// On a graph, a realization changes kernel when its own count of wasted tries says so. It is therefore still a function
// of its seed and index alone, on every CPU. To keep it so, a product is wrapped in float64() before it is added to.
// Each function in assembly has a twin in Go that defines it.
//
// The words used here:
//
//   - A view is all that an agent's rates depend on: its state, its neighbours' states, the time and its position.
//   - A move is a transition as one agent, the actor, carries it out with its partners.
//   - A step is the unit of work: one try, or a few neighbours looked at.
package spatial
