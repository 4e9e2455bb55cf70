package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"waggle/internal/client"
	"waggle/internal/contract"
	"waggle/internal/table"
)

// announce says what runs, and what shares the cores with it.
func announce(status contract.Sweep, others []contract.Sweep, local bool) {
	var spec struct{ Seed json.Number }
	_ = json.Unmarshal(status.Spec, &spec) // the server wrote it
	fmt.Fprintf(os.Stderr, "Sweep %s: %s, seed %s\n", status.ID, table.Counted(status.Cells, "cell"), spec.Seed)
	if !local && len(others) > 0 {
		fmt.Fprintf(os.Stderr, "It takes turns with %d more on the server.\n", len(others))
		return
	}
	for _, other := range others {
		fmt.Fprintf(os.Stderr, "It shares the cores with the unfinished sweep %q (%.0f%% done). To end that one: waggle cancel %s\n",
			other.Name, 100*other.Progress.Fraction, other.ID)
	}
}

// follow shows progress until the sweep ends. A terminal gets one line that is
// rewritten, and anything else a plain line at each tenth.
func follow(ctx context.Context, c client.Client, status contract.Sweep) (contract.Sweep, error) {
	began, tenths, interval := time.Now(), 0, time.Second
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	rewrite := err == nil && width > 1 && os.Getenv("TERM") != "dumb"
	if rewrite {
		interval = 200 * time.Millisecond
		defer fmt.Fprintln(os.Stderr)
	}
	for {
		line, ended := progressLine(status, time.Since(began)), status.FinishedAt != nil
		if reached := int(10 * status.Progress.Fraction); rewrite {
			fmt.Fprintf(os.Stderr, "\r%-*.*s", width-1, width-1, line)
		} else if reached > tenths || ended {
			tenths = reached
			fmt.Fprintln(os.Stderr, line)
		}
		if ended {
			return status, nil
		}
		next, err := c.Wait(ctx, status.ID, interval)
		if err != nil {
			return status, err
		}
		status = next
	}
}

func progressLine(status contract.Sweep, elapsed time.Duration) string {
	const width = 20
	p := status.Progress
	filled := int(width * p.Fraction)
	line := fmt.Sprintf("[%-*s] %3d%%  %s", width, strings.Repeat("=", filled), int(100*p.Fraction), table.Counted(p.RealizationsDone, "run"))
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
