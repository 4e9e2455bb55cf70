package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"waggle/internal/client"
	"waggle/internal/contract"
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
	// A wrong spec is not worth starting Postgres for. But a server judges for itself, as it may be newer.
	checked, err := spec.Read(text)
	if err == nil {
		if err := r.view.fits(checked); err != nil {
			return err
		}
	} else if *r.server == "" {
		return err
	}
	return r.process.withServer(ctx, *r.server, func(c client.Client) error {
		if *r.dryRun {
			return r.estimate(ctx, c, text)
		}
		return r.sweep(ctx, c, text, sourceOf(operand))
	})
}

// sourceOf names the file or the example that a spec came from.
func sourceOf(operand string) string {
	if operand == "-" {
		return ""
	}
	return filepath.Base(operand)
}

func (r runner) estimate(ctx context.Context, c client.Client, text []byte) error {
	e, err := c.Estimate(ctx, text)
	if err != nil {
		return err
	}
	if r.view.format.value == string(contract.FormatJSON) {
		return printJSON(e)
	}
	_, err = fmt.Println(e.Words())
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
	status, err := c.SubmitFrom(submitting, text, source)
	if err != nil {
		return err
	}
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
