// Package master solves the master equation of a swarm: where it is as t → ∞, how and when it meets a quorum, and its
// course through time.
//
// In this package a state is one of the whole swarm, that is, a count of agents for each state of the model. The
// states that the swarm can reach, with the rates of the jumps between them, are its chain. A closed class is a set
// of states that reach each other and nothing else.
//
// Nearly everything comes from eliminating the states one by one, as Grassmann, Taksar and Heyman do ("Regenerative
// analysis and steady state distributions for Markov chains"). That only adds, multiplies and divides positive numbers,
// so the rarest event keeps its digits. The last state of a closed class to be eliminated has nowhere left to go. It is
// the class's root, and finding the roots is how the classes are found.
//
// The steps, each in a file of its own:
//
//	size        bounds the states and the memory, from the lattice that the transitions span
//	explore     lists the states and their jumps
//	dissect     orders them, so that eliminating them links few others
//	plan        groups them into fronts, each of which is eliminated in one dense block
//	factor      eliminates them, with block, multiply and the wide numbers that cannot underflow
//	substitute  reads probabilities and times off the factors
//	longrun     turns those into the measures of t → ∞
//	quorum      does the same for a chain that stops at the quorum
//	transient   finds where the swarm is when a late quorum begins to count
//	course      follows the distribution through time, by course_uniform or, where that is slow, by course_krylov
package master
