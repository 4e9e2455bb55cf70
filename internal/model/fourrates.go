package model

import (
	"slices"
	"sync"

	"waggle/internal/expr"
)

// FourRateNetwork is the network of a built-in model. start holds the agents on each option at t = 0.
func FourRateNetwork(system System, size int, start []int) *Network {
	template := genericTemplates[len(start)]()
	uncommitted := size
	for _, count := range start {
		uncommitted -= count
	}
	n := template.newNetwork(size)
	n.Start = append([]int{uncommitted}, start...)
	for _, count := range n.Start {
		n.Unrounded = append(n.Unrounded, float64(count))
	}
	n.FourRates = &system
	n.local = func(period float64) *Local {
		return template.local(genericColumns(system, size), system.Response, period)
	}
	n.rates = sync.OnceValues(func() (rates, written *expr.Graph) {
		rates = template.graph.Bind(template.rates, system.Response, template.firstColumn(), genericColumns(system, size))
		return rates, rates
	})
	return n
}

// genericTemplates holds the generic model for each number of options, expanded when first needed.
var genericTemplates = func() (templates [MaxOptions + 1]func() *Template) {
	for options := range templates {
		templates[options] = sync.OnceValue(func() *Template {
			impossible := func(f Fault) { panic("the generic model " + f.Detail) }
			return Parse(generic.Definition(), impossible).Expand(Layout{Parameters: generic.Parameters, Options: options})
		})
	}
	return templates
}()

// genericColumns are the parameters with which the generic model has a system's rates.
func genericColumns(system System, size int) []float64 {
	var discovery, abandonment, recruitment, inhibition []float64
	for _, o := range system.Options {
		discovery = append(discovery, o.Discovery)
		abandonment = append(abandonment, o.Abandonment)
		recruitment = append(recruitment, o.Recruitment)
		inhibition = append(inhibition, o.Inhibition)
	}
	unused := make([]float64, len(system.Options)) // no rate has the quality or the start in it
	return slices.Concat(unused, discovery, abandonment, recruitment, inhibition, []float64{float64(size)}, unused)
}
