package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"waggle/internal/host/client"
	"waggle/internal/host/contract"
	"waggle/internal/report/table"
)

// announce says what runs, and what shares the cores with it.
func announce(status contract.Sweep, others []contract.Sweep, local bool) {
	how := "solved exactly"
	if outline := contract.OutlineOf(status.Spec); !outline.Exact() {
		how = "seed " + outline.Seed.String()
	}
	fmt.Fprintf(os.Stderr, "Sweep %s: %s, %s\n", status.ID, table.Counted(status.Cells, "cell"), how)
	if !local && len(others) > 0 {
		fmt.Fprintf(os.Stderr, "It takes turns with %d more on the server.\n", len(others))
		return
	}
	for _, other := range others {
		fmt.Fprintf(os.Stderr, "It shares the cores with the unfinished sweep %q (%.0f%% done). ",
			title(other), 100*other.Progress.Fraction)
		fmt.Fprintf(os.Stderr, "To end that one: waggle cancel %s\n", other.ID)
	}
}

// follow shows progress until the sweep ends. A terminal gets one line that is rewritten. Anything else gets
// a plain line at each tenth, and whenever the sweep starts or stops waiting for the database.
func follow(ctx context.Context, c client.Client, status contract.Sweep) (contract.Sweep, error) {
	began := time.Now()
	unit := "run"
	if contract.OutlineOf(status.Spec).Exact() {
		unit = "cell"
	}
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	rewrite := err == nil && width > 1 && os.Getenv("TERM") != "dumb"
	interval := time.Second
	if rewrite {
		interval = 200 * time.Millisecond
		defer fmt.Fprintln(os.Stderr)
	}
	var shown milestone
	for {
		line := progressLine(status, unit, time.Since(began))
		if rewrite {
			fmt.Fprintf(os.Stderr, "\r%-*.*s", width-1, width-1, line)
		} else if reached := milestoneOf(status); reached != shown {
			shown = reached
			fmt.Fprintln(os.Stderr, line)
		}
		if status.FinishedAt != nil {
			return status, nil
		}
		next, err := c.Wait(ctx, status.ID, interval)
		if err != nil {
			return status, err
		}
		status = next
	}
}

// milestone is the part of a status whose change is worth a line in a log.
type milestone struct {
	tenths         int
	waiting, ended bool
}

func milestoneOf(status contract.Sweep) milestone {
	return milestone{
		tenths:  int(10 * status.Progress.Fraction),
		waiting: status.Waiting != nil,
		ended:   status.FinishedAt != nil,
	}
}

func progressLine(status contract.Sweep, unit string, elapsed time.Duration) string {
	const width = 20
	p := status.Progress
	bar := fmt.Sprintf("[%-*s] %3d%%  ", width, strings.Repeat("=", int(width*p.Fraction)), int(100*p.Fraction))
	if status.Waiting != nil { // in place of the counts, so that it fits a terminal's line
		return bar + "waiting: " + status.Waiting.Cause
	}
	line := bar + table.Counted(p.RealizationsDone, unit)
	if p.RealizationsReused > 0 {
		line += " (" + table.Grouped(p.RealizationsReused) + " reused)"
	}
	switch {
	case status.FinishedAt != nil:
		return fmt.Sprintf("%s in %v", line, elapsed.Round(100*time.Millisecond))
	case status.State == contract.StateQueued:
		return line + ", waiting for a worker"
	case p.EtaSeconds != nil:
		return line + ", " + table.Duration(*p.EtaSeconds) + " left"
	}
	return line
}
