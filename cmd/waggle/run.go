package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/url"
	"os"
	"time"

	"waggle/internal/client"
	"waggle/internal/contract"
	"waggle/internal/spec"
	"waggle/internal/table"
)

var runCommand = command{
	name: "run", operand: "SPEC",
	summary: "Run a sweep: progress on stderr, the table on stdout.\n" + specOperand + "\nCtrl-C cancels the sweep. What was finished is reused by the next run with that seed.",
	examples: `waggle run performance-ratio --figure chi.png
waggle run consensus-accuracy-speed --figure speed.pdf --y t_ss
waggle run five-options --trajectories 1 --figure paths.svg > paths.txt
waggle run mine.json --format csv --server http://lab:8080 > results.csv`,
	define: func(flags *flag.FlagSet) action {
		r := runner{process: defineProcess(flags, "warn"), output: defineOutput(flags, "chi"), server: serverFlag(flags)}
		r.process.defineWorkers(flags)
		r.settling = choiceFlag(flags, "settling", "the settling `rule`", "fluctuation", "band")
		flags.BoolVar(&r.dryRun, "dry-run", false, "only check the spec and estimate its cost")
		flags.IntVar(&r.trajectories, "trajectories", -1, "give the trajectories of this `cell` instead of the results")
		flags.IntVar(&r.paths, "paths", -1, "the `number` of realizations that --trajectories gives (default: 5)")
		flags.IntVar(&r.distribution, "distribution", -1, "give the distribution on the plateau of this `cell` instead of the results")
		return r.run
	},
}

type runner struct {
	process                    *processFlags
	output                     *output
	server                     *string
	settling                   *oneOf
	dryRun                     bool
	trajectories, distribution int
	paths                      int
}

func (r *runner) run(ctx context.Context, operand string) error {
	if r.trajectories >= 0 && r.distribution >= 0 {
		return usagef("give --trajectories or --distribution, not both")
	}
	if r.paths != -1 && (r.paths < 1 || r.trajectories < 0) {
		return usagef("--paths takes a positive number, and goes with --trajectories")
	}
	if err := r.output.check(); err != nil {
		return err
	}
	text, err := readSpec(ctx, operand)
	if err != nil {
		return err
	}
	if *r.server == "" { // a wrong spec is not worth starting Postgres for
		if _, err := spec.Read(text); err != nil {
			return err
		}
	}
	return r.process.withServer(ctx, *r.server, func(c client.Client) error {
		if r.dryRun {
			return r.estimate(ctx, c, text)
		}
		return r.sweep(ctx, c, text)
	})
}

func (r *runner) estimate(ctx context.Context, c client.Client, spec []byte) error {
	e, err := c.Estimate(ctx, spec)
	if err != nil {
		return err
	}
	if r.output.format.value == string(contract.FormatJSON) {
		return json.NewEncoder(os.Stdout).Encode(e)
	}
	_, err = fmt.Printf("%s, %s, %.2g events: roughly %s of one core\n",
		table.Counted(e.Cells, "cell"), table.Counted(e.RealizationsTotal, "realization"), e.Events, table.Duration(e.CoreSeconds))
	return err
}

func (r *runner) sweep(ctx context.Context, c client.Client, spec []byte) error {
	others, err := c.Active(ctx)
	if err != nil {
		return err
	}
	c.Patience = 5 * time.Minute // now that the server is known to exist
	// An interrupted submission gets a moment to finish, so that its sweep can be cancelled.
	submitting, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	context.AfterFunc(ctx, func() { time.AfterFunc(farewell, abandon) })
	status, err := c.Submit(submitting, spec)
	if err != nil {
		return err
	}
	announce(status, others, *r.server == "")
	if status, err = follow(ctx, c, status); ctx.Err() != nil {
		return errors.Join(cancelInterrupted(ctx, c, status.ID), ctx.Err())
	} else if err != nil {
		return err
	}
	err = r.output.write(func(w io.Writer, format contract.Format) error { return r.fetch(ctx, c, w, status.ID, format) })
	switch {
	case status.Error != nil:
		return errors.New("the sweep failed: " + *status.Error)
	case status.State != contract.StateSucceeded:
		return fmt.Errorf("the sweep was %s, and its table is partial", status.State)
	}
	return err
}

// farewell is how long a call may take after Ctrl-C.
const farewell = 3 * time.Second

func cancelInterrupted(ctx context.Context, c client.Client, id string) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), farewell)
	defer cancel()
	_, err := c.Cancel(ctx, id)
	if err != nil {
		fmt.Fprintf(os.Stderr, "Interrupted, but the sweep could not be cancelled. Try: waggle cancel %s\n", id)
	} else {
		fmt.Fprintln(os.Stderr, "Interrupted. The sweep is cancelled.")
	}
	return err
}

func (r *runner) fetch(ctx context.Context, c client.Client, w io.Writer, id string, format contract.Format) error {
	query := url.Values{"format": {string(format)}}
	switch {
	case r.trajectories >= 0:
		if r.paths > 0 {
			query.Set("count", fmt.Sprint(r.paths))
		}
		return c.Fetch(ctx, w, id, fmt.Sprintf("cells/%d/trajectories", r.trajectories), query)
	case r.distribution >= 0:
		return c.Fetch(ctx, w, id, fmt.Sprintf("cells/%d/distribution", r.distribution), query)
	}
	query["settling"], query["x"], query["y"] = []string{r.settling.value}, []string{r.output.axes.X}, []string{r.output.axes.Y}
	return c.Fetch(ctx, w, id, "results", query)
}
