package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"waggle/internal/design"
	"waggle/internal/host/client"
	"waggle/internal/host/contract"
	"waggle/internal/host/describe"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

var runCommand = command{
	name: "run", operand: "SPEC",
	summary: "Run a sweep: progress on stderr, the table on stdout.\n" + specOperand +
		"\nCtrl-C cancels the sweep. What was finished is reused by the next run with that seed.",
	examples: `waggle run performance-ratio --figure chi.png
waggle run consensus-accuracy-speed --figure speed.pdf --y t_ss
waggle run five-options --trajectories 1 --figure paths.svg > paths.txt
waggle run mine.json --seed 7 --realizations 100 --set swarm_size=50
waggle run mine.json --graph friends.csv
waggle run mine.json --points sample.csv --figure scatter.png
waggle run inhibition-or-switching --ratio t_quorum --figure ratio.png
waggle run mine.json --format csv --server http://lab:8080 > results.csv`,
	define: func(flags *flag.FlagSet) action {
		r := runner{
			process:   defineProcess(flags, "warn"),
			server:    serverFlag(flags),
			view:      defineView(flags),
			overrides: defineOverrides(flags),
			dryRun:    flags.Bool("dry-run", false, "only check the spec, show its transitions and estimate its cost"),
		}
		r.process.defineWorkers(flags)
		r.overrides.defineKey(flags, "seed", "use this `seed` in place of the spec's")
		r.overrides.defineKey(flags, "realizations", "run this `number` of realizations of each cell")
		return r.run
	},
}

type runner struct {
	process   *processFlags
	server    *string
	view      *view
	overrides *overrides
	dryRun    *bool
}

func (r runner) run(ctx context.Context, operand string) error {
	if err := r.view.check(); err != nil {
		return err
	}
	text, err := r.overrides.read(ctx, operand)
	if err != nil {
		return err
	}
	return withSpecExcerpts(r.overrides.points.withLines(r.runSpec(ctx, text, sourceOf(operand))), text)
}

func (r runner) runSpec(ctx context.Context, text []byte, source string) error {
	// A wrong spec is not worth starting Postgres for. But a server judges for itself, as it may be newer.
	local := *r.server == ""
	checked, err := design.ReadWith(text, func(string) (*spec.Graph, error) {
		local = false // only the database has a stored graph
		return nil, nil
	})
	if err == nil {
		if err := r.view.fits(checked); err != nil {
			return err
		}
	} else if local {
		return err
	}
	if local && *r.dryRun {
		config, err := r.process.resolve()
		if err != nil {
			return err
		}
		return r.printDryRun(describe.DryRun(ctx, checked, config.Kernel))
	}
	return r.process.withServer(ctx, *r.server, func(c client.Client) error {
		if *r.dryRun {
			return r.printDryRun(c.Estimate(ctx, text))
		}
		return r.sweep(ctx, c, text, source)
	})
}

// sourceOf names the file or the example that a spec came from.
func sourceOf(operand string) string {
	if operand == "-" {
		return ""
	}
	return filepath.Base(operand)
}

func (r runner) printDryRun(e contract.Estimate, err error) error {
	if err != nil {
		return err
	}
	if r.view.format.value == string(contract.FormatJSON) {
		return printJSON(e)
	}
	text := e.Words() + "\n"
	for _, note := range e.Notes {
		text += "Note: " + note + "\n"
	}
	if len(e.Transitions) > 0 { // a server of the first release gives none
		text += fmt.Sprintf("\nStates: %s\n%s:\n  %s\n", strings.Join(e.States, ", "),
			table.Counted(len(e.Transitions), "transition"), strings.Join(e.Transitions, "\n  "))
	}
	_, err = fmt.Print(text)
	return err
}

const (
	// patience is how long a run waits for a server that was there, and is away.
	patience = 5 * time.Minute
	// farewell is how long a call may take after Ctrl-C.
	farewell = 3 * time.Second
)

func (r runner) sweep(ctx context.Context, c client.Client, text []byte, source string) error {
	others, err := c.Active(ctx)
	if err != nil {
		return err
	}
	c.Patience = patience
	c.Notify = func(err error) { fmt.Fprintf(os.Stderr, "\nWaiting up to %v: %v\n", patience, err) }
	// An interrupted submission gets a moment to finish, so that its sweep can be cancelled.
	submitting, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	context.AfterFunc(ctx, func() { time.AfterFunc(farewell, abandon) })
	status, err := c.Submit(submitting, text, source)
	if err != nil {
		return err
	}
	printNotes(status.Notes)
	announce(status, others, *r.server == "")
	status, err = follow(ctx, c, status)
	if ctx.Err() != nil {
		return errors.Join(cancelInterrupted(ctx, c, status.ID), ctx.Err())
	} else if err != nil {
		return err
	}
	return r.view.show(ctx, c, status)
}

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
