package compile_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/expr"
	"waggle/internal/model"
	"waggle/internal/sim/mixed/compile"
)

const size = 12

// networkOf is a swarm of 12 agents in the states U, A and B, of which A and B are the options.
func networkOf(transitions ...string) *model.Network {
	s, err := design.Read(fmt.Appendf(nil, `{"parameters": {"quality": [1, 2], "swarm_size": %d}, "model": {
		"states": {"U": "rest", "A": 1, "B": 1}, "committed": ["A", "B"], "transitions": ["%s"]}}`,
		size, strings.Join(transitions, `", "`)))
	if err != nil {
		panic(err)
	}
	return s.Cell(0).Network()
}

// everyState lists the counts of U, A and B that the swarm can have.
func everyState() (all [][]int) {
	for a := range size + 1 {
		for b := range size + 1 - a {
			all = append(all, []int{size - a - b, a, b})
		}
	}
	return all
}

func variablesOf(counts []int, more ...float64) (variables []float64) {
	for _, count := range counts {
		variables = append(variables, float64(count))
	}
	return append(variables, more...)
}

func outputsOf(g *expr.Graph, variables []float64) (outputs []float64) {
	values := make([]float64, len(g.Nodes))
	g.Evaluate(variables, values)
	for _, id := range g.Outputs {
		outputs = append(outputs, values[id])
	}
	return outputs
}

// run does for one lane what a Program's documentation asks of a kernel, and returns the rows.
func run(p *compile.Program, counts []int, signals ...expr.Interval) []float32 {
	rows, variables := make([]float32, p.Rows), variablesOf(counts)
	for state, count := range counts {
		rows[state] = float32(count)
	}
	for row, value := range p.Constants {
		rows[row] = value
	}
	for i, bounds := range signals {
		rows[p.Signals[i].Low], rows[p.Signals[i].High] = float32(bounds.Low), float32(bounds.High)
		variables = append(variables, bounds.Low, bounds.High)
	}
	for i, value := range outputsOf(p.Wide, variables) {
		rows[p.WideRows[i]] = compile.Narrow(value)
	}
	for _, in := range append(slices.Concat(p.Bundles...), p.Code...) {
		switch a := rows[in.A]; in.Op {
		case compile.MulAdd:
			rows[in.To] = rows[in.C] + float32(a*(in.X+float32(in.Y*rows[in.B])))
		case compile.Lookup:
			rows[in.To] = p.Tables[in.Table+int(a)]
		case compile.Pick:
			chosen := in.D
			if a < rows[in.B] {
				chosen = in.C
			}
			rows[in.To] = rows[chosen]
		case compile.Reciprocal:
			rows[in.To] = 1 / a
		case compile.Root:
			rows[in.To] = float32(math.Sqrt(float64(a)))
		}
	}
	return rows
}

// trueRate is the sum in float64 of the rates of a channel's transitions that are possible.
func trueRate(n *model.Network, channel compile.Channel, counts []int, t float64) (rate float64) {
	rates := outputsOf(n.Rates(), variablesOf(counts, t))
	for _, i := range channel.Transitions {
		if n.Transitions[i].Possible(counts) {
			rate += rates[i]
		}
	}
	return rate
}

const fewRoundings = 1e-6

func TestRunningSumsAreTheRatesInEveryState(t *testing.T) {
	const unit = 0.7
	for _, rate := range []string{
		"3", "U * (0.1 + A / N)", "U * A / (A + B + 1)", "sqrt(A * B)", "min(A, 2 * B)", "U * (A > B)", "if(A, 1 / A, 2)",
		"U * exp(-A / 3)", "abs(A - B)^1.5", "exp(A * B / 50)", "max(0, A * B - 7.5)", "A * (A - 1)", "1 / U",
	} {
		n := networkOf("U -> A @ "+rate, "2 A -> U + B @ A / 3", "B -> U @ B * tanh(B)", "U + B -> A + B @ 0.25")
		p := compile.Compile(n, unit, nil)
		for _, counts := range everyState() {
			rows, want := run(p, counts), 0.0
			for i, channel := range p.Channels {
				want += unit * trueRate(n, channel, counts, 0)
				if got := float64(rows[channel.Running]); !(math.Abs(got-want) <= fewRoundings*want) {
					t.Fatalf("%s at %v: channel %d has %v, want %v", rate, counts, i, got, want)
				}
			}
			if last := p.Channels[len(p.Channels)-1]; p.Ceiling != last.Running {
				t.Fatalf("%s: the ceiling is not the total", rate)
			}
		}
	}
}

func TestABadRateSpoilsTheCeilingJustWhereItsTransitionIsPossible(t *testing.T) {
	for _, rate := range []string{"5 - A", "U * (7.5 - A * B)", "1 / A", "sqrt(A - B)", "log(A)"} {
		n := networkOf("U -> A @ "+rate, "A -> B @ 100 * A", "B -> U @ B")
		p := compile.Compile(n, 1, nil)
		for _, counts := range everyState() {
			ceiling := float64(run(p, counts)[p.Ceiling])
			if good := model.IsRate(trueRate(n, p.Channels[0], counts, 0)); good != (math.Abs(ceiling) < math.Inf(1)) {
				t.Fatalf("%s at %v: the ceiling is %v", rate, counts, ceiling)
			}
		}
	}
}

func TestTheBoundsOfAWindowHoldAtEveryTimeInIt(t *testing.T) {
	window := expr.Interval{Low: 1, High: 1.5}
	for _, rate := range []string{"U * t", "U / (1 + t)", "if(t < 1.2, A, B)", "exp(-(t * A))", "abs(A - 4 * t)", "1 + sin(t * B)"} {
		n := networkOf("U -> A @ "+rate, "A -> B @ A", "B -> U @ B")
		p := compile.Compile(n, 1, nil)
		bounds := make([]expr.Interval, len(p.Time.Nodes))
		p.Time.Bound([]expr.Interval{window}, bounds)
		var signals []expr.Interval
		for i, id := range p.Time.Outputs {
			admitted, ok := p.Signals[i].Admit(bounds[id])
			if signals = append(signals, admitted); !ok {
				t.Fatalf("%s: the window is not admitted", rate)
			}
		}
		for _, counts := range everyState() {
			rows := run(p, counts, signals...)
			low, high := float64(rows[p.Channels[len(p.Channels)-1].Running]), float64(rows[p.Ceiling])
			for time := window.Low; time <= window.High; time += 0.125 {
				total := 0.0
				for _, channel := range p.Channels {
					total += trueRate(n, channel, counts, time)
				}
				if !(low <= total*(1+fewRoundings) && total*(1-fewRoundings) <= high) {
					t.Fatalf("%s at %v and t = %v: %v lies outside %v to %v", rate, counts, time, total, low, high)
				}
			}
		}
	}
}

func TestWordsHoldTheChangesOfEachChannel(t *testing.T) {
	p := compile.Compile(networkOf("U -> A @ U", "7 A -> 3 U + 4 B @ 1", "B -> A @ B", "8 B -> 8 U @ 1"), 1, nil)
	for i, channel := range p.Channels {
		var got []model.Term
		for _, word := range p.Words {
			for _, field := range word.Fields {
				if change := int32(word.ByChannel[i]<<field.Left) >> field.Right; change != 0 {
					got = append(got, model.Term{State: field.State, Agents: int(change)})
				}
			}
		}
		if !slices.Equal(got, channel.Changes) {
			t.Errorf("channel %d changes %v, want %v", i, got, channel.Changes)
		}
	}
}

func TestWatchesFireJustWhereTheQuorumDecides(t *testing.T) {
	n := networkOf("U -> A @ U", "A -> B @ A")
	for _, agents := range [][]int{{8, 8}, {3, 5}, {6, 6}, {2, size + 1}} {
		quorum := &model.Quorum{Agents: agents}
		p := compile.Compile(n, 1, quorum)
		for _, counts := range everyState() {
			rows := run(p, counts)
			fires := slices.ContainsFunc(p.Watches, func(w compile.Watch) bool { return rows[w.Agents] >= rows[w.Bar] })
			if _, decided := quorum.Decided(counts[1:]); fires != decided {
				t.Fatalf("a quorum of %v at %v: a watch fires is %v", agents, counts, fires)
			}
		}
	}
}

// docs/kernels.md says which rates are slow.
func TestOnlyAFunctionOfSeveralCountsNeedsFloat64(t *testing.T) {
	for rate, want := range map[string]string{
		"U * A / (1 + B)":      "arithmetic",
		"U * (A > B)":          "arithmetic",
		"U * exp(-A)":          "table",
		"U * exp((A - B) / N)": "table",
		"U * exp(A * B / N)":   "float64",
	} {
		p, got := compile.Compile(networkOf("U -> A @ "+rate, "A -> B @ A"), 1, nil), "arithmetic"
		if len(p.WideRows) > 0 {
			got = "float64"
		} else if len(p.Tables) > 0 {
			got = "table"
		}
		if got != want {
			t.Errorf("%s is done by %s, want %s", rate, got, want)
		}
	}
}

func Example() {
	network := networkOf(
		"U -> A @ 0.5 * U",
		"U + A -> 2 A @ U * A / 4", // makes the same change as the first, and so shares its channel
		"A -> B @ A * A / 8",
	)
	program := compile.Compile(network, 1, nil)
	rows := run(program, []int{8, 4, 0}) // U, A and B
	for _, channel := range program.Channels {
		fmt.Println("transitions", channel.Transitions, "bring the total rate to", rows[channel.Running])
	}
	// Output:
	// transitions [0 1] bring the total rate to 12
	// transitions [2] bring the total rate to 14
}
