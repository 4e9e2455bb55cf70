package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"net/url"
	"path"
	"strconv"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/host/client"
	"waggle/internal/host/contract"
	"waggle/internal/plot"
	"waggle/internal/spec"
)

// cellTables are the tables of one cell, each with a flag that takes the cell's number.
var cellTables = []struct {
	flag, route, usage      string
	ofRealizations, inSpace bool
	solvable                bool // the exact method gives it with no realizations
}{
	{flag: "trajectories", route: "trajectories", usage: "the trajectories", ofRealizations: true},
	{flag: "distribution", route: "distribution", usage: "the distribution on the plateau, or the exact stationary one,"},
	{flag: "histogram", route: "realizations", usage: "the realizations and their histogram", ofRealizations: true},
	{flag: "time-course", route: "time-course", usage: "the mean path with its band", ofRealizations: true, solvable: true},
	{flag: snapshotFlag, route: "snapshot", usage: "each agent's state and place in one realization", inSpace: true},
	{flag: animationFlag, route: "animation", usage: "a GIF, in the file of --figure, of one realization", inSpace: true},
}

// unset is the default of a number that need not be given.
const unset = -1

// view is which of a sweep's tables to show, and how.
type view struct {
	*output
	settling *oneOf
	ratio    string
	cells    []*int // by cellTables
	paths    *int
	space    spaceView
}

func defineView(flags *flag.FlagSet) *view {
	v := &view{output: defineOutput(flags, plot.OfResults, map[string]string{
		"figure": ": curves, map or scatter; portrait for trajectories (default: by the axes)",
		"y":      " (default: the main measure)",
	})}
	flags.StringVar(&v.ratio, "ratio", "", "add the ratio of this `measure` to the first variant's, or the linear response's")
	v.settling = choiceFlag(flags, "settling", "the settling `rule`", "fluctuation", "band", "quorum")
	for _, t := range cellTables {
		v.cells = append(v.cells, flags.Int(t.flag, unset, "give "+t.usage+" of this `cell`"))
	}
	v.paths = flags.Int("paths", unset, "the `number` of realizations in a cell's table (default: 5 trajectories, else all)")
	v.space = defineSpaceView(flags)
	return v
}

// check finds what it can before any work is done.
func (v *view) check() error {
	var given []string
	takesCount := false
	for i, t := range cellTables {
		if *v.cells[i] >= 0 {
			given = append(given, "--"+t.flag)
			takesCount = t.ofRealizations
		}
	}
	if len(given) > 1 {
		return usagef("give %s or %s, not both", given[0], given[1])
	}
	if len(given) > 0 && v.ratio != "" {
		return usagef("--ratio compares cells, and %s shows one; give one of the two", given[0])
	}
	if *v.paths != unset && (*v.paths < 1 || !takesCount) {
		return usagef("--paths takes a positive number, and goes with --trajectories, --histogram or --time-course")
	}
	if err := v.space.check(v.chosen(), v.output); err != nil {
		return err
	}
	if _, err := v.readOptions(plot.Subject(path.Base(v.route()))); err != nil {
		return err
	}
	if v.chosen() == animationFlag {
		return v.checkDirectory()
	}
	return v.output.check()
}

// chosen is the flag of the cell's table that is asked for, or empty.
func (v *view) chosen() string {
	for i, t := range cellTables {
		if *v.cells[i] >= 0 {
			return t.flag
		}
	}
	return ""
}

// fits refuses a view that a sweep will not have, so that it is not run in vain.
func (v *view) fits(s *design.Sweep) error {
	for i, t := range cellTables {
		switch cell := *v.cells[i]; {
		case cell >= s.Cells():
			return fmt.Errorf("no such cell; this sweep's count from 0 to %d", s.Cells()-1)
		case cell >= 0 && t.ofRealizations && !t.solvable && s.Cell(cell).Method == spec.Exact:
			return fmt.Errorf("--%s needs realizations, and an exact sweep has none; add --set method=simulation", t.flag)
		case cell >= 0 && t.inSpace:
			if err := v.space.fits(t.flag, s.Cell(cell)); err != nil {
				return err
			}
		}
	}
	if v.settling.value == string(contract.SettlingQuorum) && s.Options == 0 {
		return errors.New("--settling quorum needs options, and the model has none; leave the flag out")
	} else if v.settling.value == string(contract.SettlingQuorum) && !s.HasQuorum {
		return errors.New("--settling quorum needs a quorum in the spec; add one, as with --set quorum=0.7")
	}
	_, err := compute.NewRatio(s, v.ratio)
	return err
}

// route is the path of the chosen table, below its sweep's.
func (v *view) route() string {
	for i, t := range cellTables {
		if cell := *v.cells[i]; cell >= 0 {
			return fmt.Sprintf("cells/%d/%s", cell, t.route)
		}
	}
	return "results"
}

func (v *view) query(format contract.Format) url.Values {
	query := url.Values{"format": {string(format)}, "settling": {v.settling.value}}
	if v.ratio != "" {
		query.Set("ratio", v.ratio)
	}
	for name, value := range v.options {
		query.Set(name, value)
	}
	maps.Copy(query, v.space.given)
	if *v.paths != unset {
		query.Set("count", strconv.Itoa(*v.paths))
	}
	return query
}

// show writes the table and the figure. A sweep that has not succeeded gives what it has, and then an error.
func (v *view) show(ctx context.Context, c client.Client, status contract.Sweep) error {
	err := v.write(func(w io.Writer, format contract.Format) error {
		if v.chosen() == animationFlag && format != contract.FormatGif { // it has no table of its own
			return c.Fetch(ctx, w, status.ID, "results", url.Values{"format": {string(format)}, "settling": {v.settling.value}})
		}
		return c.Fetch(ctx, w, status.ID, v.route(), v.query(format))
	})
	switch {
	case status.Error != nil:
		return errors.New("the sweep failed: " + *status.Error)
	case status.FinishedAt == nil:
		return errors.Join(err, fmt.Errorf("the sweep is %s, and its table is partial", status.State))
	case status.State != contract.StateSucceeded:
		return errors.Join(err, fmt.Errorf("the sweep was %s, and its table is partial", status.State))
	}
	return err
}
