package validation

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/method/simulated"
	"waggle/internal/report"
	"waggle/internal/sim"
	"waggle/internal/spec"
)

// byName holds a number for each column or state.
type byName map[string]float64

func (b byName) names() []string { return slices.Sorted(maps.Keys(b)) }

// networkCase is a spec with exact values from its master equation.
type networkCase struct {
	Spec map[string]json.RawMessage `json:"spec"`
	At   []struct {
		Time float64 `json:"t"`
		Mean byName  `json:"mean"`
		SD   byName  `json:"sd"`
	} `json:"at"`
	QuorumByTMax byName   `json:"quorum_by_t_max"`
	QuorumEver   byName   `json:"quorum_ever"`
	LongRun      byName   `json:"long_run"`
	FixedPoints  []byName `json:"interior_fixed_points"`
}

// spec has the case as its last cell. more is a JSON object, whose keys are added.
func (c networkCase) spec(more string, args ...any) (*design.Sweep, error) {
	keys := maps.Clone(c.Spec)
	if isBuiltIn := keys["model"][0] == '"'; isBuiltIn && keys["responses"] == nil {
		keys["responses"] = json.RawMessage("[]") // the values are of the linear one
	}
	if err := json.Unmarshal(fmt.Appendf(nil, more, args...), &keys); err != nil {
		return nil, err
	}
	text, err := json.Marshal(keys)
	if err != nil {
		return nil, err
	}
	return design.Read(text)
}

func overNetworks(compare func(networkCase) ([]Comparison, error)) ([]Comparison, error) {
	return overCases("networks.json", func(c networkCase) []byte { return c.Spec["name"] }, compare)
}

// overCases gathers the comparisons of every case in a reference file. An error begins with its case's name.
func overCases[Case networkCase | spaceCase](
	file string, name func(Case) []byte, compare func(Case) ([]Comparison, error),
) (all []Comparison, err error) {
	cases, err := load[Case](file)
	for _, c := range cases {
		comparisons, err := compare(c)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name(c), err)
		}
		all = append(all, comparisons...)
	}
	return all, err
}

// rowsOf runs a spec, and gives the numbers of each row by column.
func rowsOf(ctx context.Context, s *design.Sweep) (rows []byName, err error) {
	results, err := Run(ctx, s)
	columns := report.ResultColumns(s)
	for _, result := range results {
		row := byName{}
		for i, value := range report.ResultRow(result) {
			row[columns[i]], _ = value.Float()
		}
		rows = append(rows, row)
	}
	return rows, err
}

func lastRow(ctx context.Context, s *design.Sweep) (byName, error) {
	rows, err := rowsOf(ctx, s)
	if err != nil {
		return nil, err
	}
	return rows[len(rows)-1], nil
}

// NetworkMoments compares the mean and the spread of each state with their exact values.
func NetworkMoments(ctx context.Context, realizations int) ([]Comparison, error) {
	return overNetworks(func(c networkCase) ([]Comparison, error) { return c.moments(ctx, "", realizations) })
}

// moments takes a space to put the case in, or "" to leave it as it is.
func (c networkCase) moments(ctx context.Context, space string, realizations int) (all []Comparison, err error) {
	const bins = 3
	if space != "" {
		space = `,"space":` + space
	}
	for _, exact := range c.At {
		s, err := c.spec(`{"seed":1,"t_max":%v,"bin_width":%v%s}`, exact.Time, exact.Time/bins, space)
		if err != nil {
			return nil, err
		}
		cell, fractions := lastCell(s), make([][]float64, len(s.States()))
		for state := range fractions {
			fractions[state] = make([]float64, realizations)
		}
		if err := eachEnd(ctx, cell, realizations, func(simulator sim.Simulator, lane, realization int) {
			for state, f := range fractions {
				f[realization] = float64(simulator.StateCounts(state)[lane]) / float64(cell.Size())
			}
		}); err != nil {
			return nil, err
		}
		for state, name := range s.States() {
			where := fmt.Sprintf("%s, %s, t = %v", s.Name, name, exact.Time)
			all = append(all, compareMoments(where, fractions[state], exact.Mean[name], exact.SD[name])...)
		}
	}
	return all, nil
}

// eachEnd runs realizations of a cell on all cores, and shows each at t_max.
func eachEnd(ctx context.Context, c design.Cell, realizations int, visit func(s sim.Simulator, lane, index int)) error {
	const share = 16 * sim.Lanes
	return each((realizations+share-1)/share, func(i int) error {
		simulator := simulated.NewSimulator(c, computer.Kernel)
		for first := i * share; first < min((i+1)*share, realizations); first += simulator.Lanes() {
			lanes := min(simulator.Lanes(), realizations-first)
			sim.StopAll(simulator)
			for lane := range lanes {
				simulator.StartLane(lane, first+lane)
			}
			for range c.Settings().Bins {
				if err := simulator.Advance(ctx); err != nil {
					return err
				}
			}
			for lane := range lanes {
				visit(simulator, lane, first+lane)
			}
		}
		return nil
	})
}

func compareMoments(where string, sample []float64, exactMean, exactSD float64) []Comparison {
	const unchanging = 1e-12
	n := float64(len(sample))
	mean, sd := stat.MeanStdDev(sample, nil)
	if exactSD < unchanging {
		return []Comparison{{Case: where, Measure: "mean", Ours: mean + sd, Theirs: exactMean, Tolerance: 1e-9}}
	}
	// The variance of a sample's variance is (μ₄ − σ⁴)/n + 2σ⁴/(n(n − 1)). Two equally likely values have only the second.
	second := stat.Moment(2, sample, nil)
	sdError := math.Sqrt((stat.Moment(4, sample, nil)-second*second)/n+2*second*second/(n*(n-1))) / (2 * sd)
	return []Comparison{
		statistical(where, "mean", mean, exactSD/math.Sqrt(n), exactMean, 0),
		statistical(where, "sd", sd, sdError, exactSD, 0),
	}
}

// NetworkQuorums compares simulated quorums with their exact values, in full runs and in runs that stop there.
func NetworkQuorums(ctx context.Context, realizations int) ([]Comparison, error) {
	return overNetworks(func(c networkCase) ([]Comparison, error) { return c.quorums(ctx, realizations) })
}

func (c networkCase) quorums(ctx context.Context, realizations int) (all []Comparison, err error) {
	for seed, until := range []spec.Until{spec.UntilTMax, spec.UntilQuorum} {
		if c.QuorumByTMax == nil {
			break
		}
		s, err := c.spec(`{"seed":%d,"realizations":%d,"until":%q}`, seed, realizations, until)
		if err != nil {
			return nil, err
		}
		row, err := lastRow(ctx, s)
		if err != nil {
			return nil, err
		}
		// The table has no error for the spread. This is that of an exponential, whose tail is the longest here.
		row["t_quorum_sd_sem"] = row["t_quorum_sem"] * math.Sqrt2
		for _, name := range c.QuorumByTMax.names() {
			where := fmt.Sprintf("%s, until %s", s.Name, until)
			all = append(all, statistical(where, name, row[name], row[name+"_sem"], c.QuorumByTMax[name], 0))
		}
	}
	return all, nil
}

// exactTolerance is relative.
const exactTolerance = 1e-8

func solved(where, measure string, ours, theirs float64) Comparison {
	return Comparison{Case: where, Measure: measure, Ours: ours, Theirs: theirs, Tolerance: exactTolerance * math.Abs(theirs)}
}

// NetworkSolutions compares the exact method's columns with those of an independent solver.
func NetworkSolutions(ctx context.Context) ([]Comparison, error) {
	return overNetworks(func(c networkCase) (all []Comparison, err error) {
		if c.LongRun == nil {
			return nil, nil
		}
		s, err := c.spec(`{"method":"exact"}`)
		if err != nil {
			return nil, err
		}
		row, err := lastRow(ctx, s)
		for _, exact := range []byName{c.QuorumEver, c.LongRun} {
			for _, name := range exact.names() {
				all = append(all, solved(s.Name, name, row[name], exact[name]))
			}
		}
		return all, err
	})
}

// NetworkFixedPoints compares the points at which every state that can change is above 0.
func NetworkFixedPoints() ([]Comparison, error) {
	return overNetworks(func(c networkCase) (all []Comparison, err error) {
		s, err := c.spec("{}")
		if err != nil || c.FixedPoints == nil {
			return nil, err
		}
		set, err := meanfield.FixedPoints(context.Background(), lastCell(s).Network(), meanfield.Thorough)
		if err != nil {
			return nil, err
		}
		interior := slices.DeleteFunc(set.Points, func(p meanfield.Point) bool { return slices.Min(p.States) == 0 })
		equal := func(measure string, ours, theirs int) {
			all = append(all, Comparison{Case: s.Name, Measure: measure, Ours: float64(ours), Theirs: float64(theirs)})
		}
		equal("points", len(interior), len(c.FixedPoints))
		equal("gaps", len(set.Gap), 0)
		for _, want := range c.FixedPoints {
			first := s.States()[0]
			i := slices.IndexFunc(interior, func(p meanfield.Point) bool { return math.Abs(p.States[0]-want[first]) < 1e-4 })
			if i < 0 {
				return nil, fmt.Errorf("no fixed point is near %v", want)
			}
			equal("unstable directions", interior[i].UnstableDirections, int(want["unstable_directions"]))
			for state, name := range s.States() {
				all = append(all, Comparison{
					Case: s.Name, Measure: "fraction", Ours: interior[i].States[state], Theirs: want[name], Tolerance: 1e-7,
				})
			}
		}
		return all, nil
	})
}
