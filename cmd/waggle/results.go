package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"net/http"
	"path/filepath"

	"waggle/internal/host/client"
	"waggle/internal/host/contract"
	"waggle/internal/lib/jsondoc"
)

var resultsCommand = command{
	name: "results", operand: "ID",
	summary: "Give the tables and figures of a stored sweep again.\n" + idOperand +
		"\nThe name of a sweep, or of its file or example, gives the newest with that name.",
	examples: `waggle results 0b9e --figure chi.png
waggle results mine.json --format csv > results.csv
waggle results 0b9e --time-course 3 --figure band.pdf > band.txt
waggle results 0b9e --snapshot 3 --times 0,10,100 --figure swarm.png > agents.txt
waggle results 0b9e --animation 3 --figure swarm.gif
waggle results 0b9e --spec > again.json`,
	define: func(flags *flag.FlagSet) action {
		view := defineView(flags)
		specOnly := flags.Bool("spec", false, "print the sweep's spec, with every default and its seed, instead of a table")
		show := onServer(flags, func(ctx context.Context, c client.Client, operand string) error {
			status, err := findSweep(ctx, c, operand)
			if err != nil {
				return err
			}
			if *specOnly {
				return printSpec(status.Spec)
			}
			return view.show(ctx, c, status)
		})
		return func(ctx context.Context, operand string) error {
			if err := view.check(); err != nil {
				return err
			}
			return show(ctx, operand)
		}
	},
}

// findSweep tries an operand as an ID, and then as the name of a sweep or of its file.
func findSweep(ctx context.Context, c client.Client, operand string) (contract.Sweep, error) {
	name := filepath.Base(operand)
	status, err := c.Status(ctx, name)
	if refusal, ok := errors.AsType[client.Refusal](err); !ok || refusal.Status != http.StatusNotFound {
		return status, err
	}
	for status, err := range c.List(ctx, client.Filter{Search: name}) {
		if err != nil || status.Name == operand || status.Source == name || status.Source == name+".json" {
			return status, err
		}
	}
	return status, fmt.Errorf("%w; waggle list shows what is stored", err)
}

func printSpec(text []byte) error {
	document, err := jsondoc.Parse(text, math.MaxInt)
	if err == nil {
		_, err = fmt.Println(document.Format())
	}
	return err
}
