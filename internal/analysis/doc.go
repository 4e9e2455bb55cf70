// Package analysis computes what is asked for and not stored: a cell's trajectories, time course, realizations and
// distribution, and a spec's fixed points, branches, regions and portraits. It returns plain data, which package report
// turns into tables and package plot into figures.
//
// Realizations are simulated again from their seed, so they are the very ones that the results count. A group is a
// part of the swarm that is followed through time: a population, or a state of a typed model.
package analysis
