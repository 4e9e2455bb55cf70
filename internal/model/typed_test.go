package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func ratesAt(n *Network, counts []int) (rates []float64) {
	variables := make([]float64, len(counts)+1)
	for state, count := range counts {
		variables[state] = float64(count)
	}
	values := make([]float64, len(n.Rates().Nodes))
	n.Rates().Evaluate(variables, values)
	for _, id := range n.Rates().Outputs {
		rates = append(rates, values[id])
	}
	return rates
}

// A built-in model is written twice, as Go and as expressions, and the four-rate form is a third way.
func TestBuiltInModelsHaveTheRatesOfTheirTypedForms(t *testing.T) {
	const options, size = 3, 100
	random := rand.New(rand.NewPCG(3, 4))
	for _, m := range Models {
		var columns []float64
		byName := map[string][]float64{}
		for _, p := range m.Parameters {
			values := slices.Repeat([]float64{0.1 + 0.2*random.Float64()}, options)
			if p.Name == SwarmSize {
				values[0] = size
			}
			columns = append(columns, values[0])
			for option := 1; option < options && p.PerOption; option++ {
				values[option] = 0.1 + 0.2*random.Float64()
				columns = append(columns, values[option])
			}
			byName[p.Name] = values
		}
		system := System{Response: PaperResponses[0]}
		for option := range options {
			system.Options = append(system.Options, m.Rates(func(name string) float64 { return byName[name][option] }))
		}
		template := Parse(m.Definition(), func(f Fault) { t.Error(f) }).Expand(Layout{Parameters: m.Parameters, Options: options})
		typed := template.Network(columns, system.Response)

		counts := typed.Start
		var gains, losses []float64
		for i, o := range system.Options {
			heard := 0.0
			for j, other := range system.Options {
				if j != i {
					heard += other.Inhibition * system.Response.At(float64(counts[j+1])/size)
				}
			}
			gains = append(gains, float64(counts[0])*(o.Discovery+o.Recruitment*float64(counts[i+1])/size))
			losses = append(losses, float64(counts[i+1])*(o.Abandonment+heard))
		}
		near := func(a, b float64) bool { return b > 0 && math.Abs(a/b-1) < 1e-14 }
		for _, n := range []*Network{typed, FourRateNetwork(system, size, counts[1:])} {
			if got, want := ratesAt(n, counts), slices.Concat(gains, losses); !slices.EqualFunc(got, want, near) {
				t.Errorf("%s has the rates %v; want %v", m.Name, got, want)
			}
		}
	}
}

func TestQuorums(t *testing.T) {
	for size := 2; size <= 1000; size++ {
		for percent := range 101 {
			if got, want := QuorumAgents(float64(percent)/100, size), (percent*size+99)/100; got != want {
				t.Fatalf("%d%% of %d is %d; want %d", percent, size, got, want)
			}
		}
	}
	quorum := Quorum{Agents: []int{4, QuorumAgents(1.01, 10), 3}}
	for committed, want := range map[[3]int]int{{4, 3, 3}: 0, {3, 0, 0}: -1, {4, 0, 4}: -1, {0, 10, 0}: -1, {4, 5, 0}: -1, {2, 2, 3}: 2} {
		if option, ok := quorum.Decided(committed[:]); ok != (want >= 0) || ok && option != want {
			t.Errorf("%v gives %d, %v", committed, option, ok)
		}
	}
}

func Example() {
	draft := Parse(Definition{
		States:      []Declaration{{Key: "A[i]", Values: []Text{{Source: "rest"}}}},
		Transitions: []Text{{Source: "A[j] -> A[i] @ quality[i] * A[i] * A[j] / N"}},
	}, func(f Fault) { fmt.Println(f.Detail) })
	template := draft.Expand(Layout{Parameters: Typed.Parameters, Options: 2})
	network := template.Network([]float64{1, 2, 25}, Response{Type: Linear}) // the qualities, and N
	fmt.Printf("%q\n", template.Transitions())
	fmt.Println(network.States, network.Start, ratesAt(network, network.Start))
	// Output:
	// ["A[2] -> A[1] @ quality[1] * A[1] * A[2] / N" "A[1] -> A[2] @ quality[2] * A[2] * A[1] / N"]
	// [A_1 A_2] [13 12] [6.24 12.48]
}
