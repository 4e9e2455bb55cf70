package spatial

// weighted is the kernel for all rules and spaces. It tries each agent at the bound of its class.
type weighted struct {
	*swarm
	book    *rateBook
	sight   sight
	classes *classes
	periods []period
	period  period
	until   float64 // when the bounds run out
}

// sight is what the weighted kernel needs to know of a kind of space. A method that meets a bad rate ends the swarm.
type sight interface {
	// start puts the agents into classes.
	start()
	// renew sets the bounds from now on, and returns until when they hold at most.
	renew(p period) (until float64)
	// rulesOut reports whether an agent's total rate is surely not above a level. It is quicker than a look, and
	// changes no path.
	rulesOut(agent int, level float64) bool
	// look returns an agent's view now.
	look(agent int) *view
	// among lists the neighbours in a state of the agent that was last looked at. It may list that agent too.
	among(state int) []int32
	// follow keeps classes and bounds true after an event.
	follow(changes []change, p period)
}

func (k *weighted) start() bool {
	k.classes.reset(len(k.states))
	k.sight.start()
	k.period = k.periods[0]
	k.renew()
	return true
}

func (k *weighted) renew() {
	for k.period.end <= k.now && k.period.index+1 < len(k.periods) {
		k.period = k.periods[k.period.index+1]
	}
	k.until = min(k.period.end, k.sight.renew(k.period))
	k.classes.addUp()
}

func (k *weighted) pace() float64 { return k.classes.total }

func (k *weighted) run(steps uint64) {
	among := k.sight.among
	for k.now < k.binEnd && k.steps < steps && !k.ended() {
		k.steps++
		if k.now >= k.until {
			k.renew()
			continue
		}
		end := k.binEnd
		if k.until < end { // min would take care of NaN, and four times as long
			end = k.until
		}
		if k.classes.total == 0 {
			k.now = end
			continue
		}
		if k.now += float64(k.source.Exponential() * k.classes.meanWait); !(k.now < end) {
			k.now = end // a waiting time has no memory, so the one that passes the end can be dropped
			continue
		}
		k.tries++
		agent, level, sure := k.classes.draw(&k.source)
		move := 0
		if !sure {
			if k.sight.rulesOut(agent, level) {
				continue
			}
			sums, err := k.book.totals(k.sight.look(agent))
			if k.failure = err; err != nil || level >= sums[len(sums)-1] {
				continue
			}
			move = choose(sums, level)
		}
		k.sight.follow(k.perform(agent, &k.book.byState[k.states[agent]].moves[move], among, k.now), k.period)
		k.classes.addUp()
	}
}
