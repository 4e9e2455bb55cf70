package main

// ifHolds is an option's number where it has its quorum and more than the rival, else 0.
func (k *kernel) ifHolds(o option, count, rival value) value {
	return k.keep(k.compare(count, greater, k.larger(rival, o.belowQuorum)), o.number)
}

// watch comes before an event. It sets due to the time left at which a lane decides unless that event comes first,
// or to 0. No time is above 1, so taking the smaller with a leader keeps just the lanes that have one.
func (k *kernel) watch(leader value) {
	k.comment("Look for the quorum.")
	undecided := k.compare(k.field("decided"), equal, k.float(0))
	due := k.smaller(k.smaller(leader, k.field("opens")), k.field("left"))
	k.set(k.field("due"), k.keep(undecided, due))
	k.set(k.field("winner"), k.choose(undecided, leader, k.field("winner")))
}

// decide records the decisions that are due before the event at left. It returns left, less all that remains of it
// in the lanes that stop.
func (k *kernel) decide(left value) value {
	left = k.larger(left, k.float(0))
	due := k.load(k.field("due"))
	decided := k.keep(k.compare(left, lessEqual, due), due)
	k.set(k.field("decided"), k.or(decided, k.field("decided")))
	return k.add(left, k.mul(decided, k.constant("stop")))
}
