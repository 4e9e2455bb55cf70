package spatial

import (
	"slices"

	"waggle/internal/lib/random"
)

// classes sorts agents into classes, each with a bound on its members' rates, and draws agents in proportion to those.
// Drawing takes a time that grows with the classes in use, and moving an agent a constant time.
type classes struct {
	bounds  []float64 // by class
	sure    []float64 // by class, a rate that a member's first move has whatever it sees
	members [][]int32
	inUse   []int   // the classes that have members
	class   []int16 // by agent, or noClass
	place   []int32 // by agent, among its class's members

	// These are as of the last addUp.
	ends            []float64 // the running total of the agents' bounds over inUse
	total, meanWait float64
}

// noClass is that of an agent that cannot act.
const noClass = -1

func newClasses(count int) *classes {
	return &classes{
		bounds: make([]float64, count), sure: make([]float64, count), ends: make([]float64, count),
		members: make([][]int32, count),
	}
}

// reset leaves so many agents in no class.
func (c *classes) reset(agents int) {
	if c.class == nil {
		c.class, c.place = make([]int16, agents), make([]int32, agents)
	}
	for agent := range c.class {
		c.class[agent] = noClass
	}
	for class, members := range c.members {
		c.members[class] = members[:0]
		if cap(members) > agents/8+1024 { // or every class could come to hold memory for all agents
			c.members[class] = nil
		}
	}
	c.inUse = c.inUse[:0]
}

// put moves an agent into a class.
func (c *classes) put(agent int32, class int) {
	old := int(c.class[agent])
	if old == class {
		return
	}
	if old != noClass {
		members := c.members[old]
		last := members[len(members)-1]
		members[c.place[agent]], c.place[last] = last, c.place[agent]
		if c.members[old] = members[:len(members)-1]; len(members) == 1 {
			at := slices.Index(c.inUse, old)
			c.inUse = slices.Delete(c.inUse, at, at+1)
		}
	}
	if c.class[agent] = int16(class); class != noClass {
		if c.place[agent] = int32(len(c.members[class])); c.place[agent] == 0 {
			c.inUse = append(c.inUse, class)
		}
		c.members[class] = append(c.members[class], agent)
	}
}

// addUp must follow changes of the classes or their bounds. It starts anew each time, so no rounding error builds up.
func (c *classes) addUp() {
	total, ends := 0.0, c.ends[:len(c.inUse)]
	for i, class := range c.inUse {
		total += float64(float64(len(c.members[class])) * c.bounds[class])
		ends[i] = total
	}
	c.ends, c.total, c.meanWait = ends, total, 1/total
}

// draw returns an agent, and a number that is uniform below its bound. If that is sure, it chooses the first move.
func (c *classes) draw(source *random.Source) (agent int, level float64, sure bool) {
	passed := choose(c.ends[:len(c.ends)-1], source.Uniform()*c.total)
	class := c.inUse[passed]
	place, rest := random.Split(source.Uint64(), len(c.members[class]))
	level = random.Fraction(rest) * c.bounds[class]
	return int(c.members[class][place]), level, level < c.sure[class]
}
