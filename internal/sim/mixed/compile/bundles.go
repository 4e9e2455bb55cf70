package compile

import "slices"

// takeBundles moves out of the code those lookups that can share one: a lookup costs more than all the arithmetic of a
// small model, and only the one whose count has just changed needs to be redone.
func (c *compiler) takeBundles(channels []Channel) (bundles [][]Instruction) {
	states := len(c.States)
	together := make([]bool, states*states) // by pair of states: some event changes both
	for _, channel := range channels {
		for _, first := range channel.Changes {
			for _, second := range channel.Changes {
				together[first.State*states+second.State] = true
			}
		}
	}
	for _, in := range c.code.instructions {
		if in.Op != Lookup || int(in.A) >= states {
			continue
		}
		clashes := func(other Instruction) bool { return together[int(in.A)*states+int(other.A)] }
		i := slices.IndexFunc(bundles, func(bundle []Instruction) bool { return !slices.ContainsFunc(bundle, clashes) })
		if i < 0 {
			i, bundles = len(bundles), append(bundles, nil)
		}
		bundles[i] = append(bundles[i], in)
	}
	bundles = slices.DeleteFunc(bundles, func(bundle []Instruction) bool { return len(bundle) == 1 })
	taken := map[Row]bool{}
	for _, in := range slices.Concat(bundles...) {
		taken[in.To] = true
	}
	c.code.instructions = slices.DeleteFunc(c.code.instructions, func(in Instruction) bool { return taken[in.To] })
	return bundles
}
