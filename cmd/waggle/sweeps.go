package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"time"

	"waggle/internal/host/client"
	"waggle/internal/host/contract"
	"waggle/internal/report/table"
)

const idOperand = "ID is a sweep's, or its first four or more characters."

// shortID is how many characters of an ID a list shows.
const shortID = 8

// onServer adds the flags that choose a server, and makes an action of work that needs one but no workers.
func onServer(flags *flag.FlagSet, work func(ctx context.Context, c client.Client, operand string) error) action {
	process, server := defineProcess(flags, "warn"), serverFlag(flags)
	return func(ctx context.Context, operand string) error {
		return process.withServer(ctx, *server, func(c client.Client) error { return work(ctx, c, operand) })
	}
}

var cancelCommand = command{
	name: "cancel", operand: "ID",
	summary:  "Cancel a sweep. What is finished stays readable.\n" + idOperand,
	examples: "waggle cancel 0b9e",
	define: func(flags *flag.FlagSet) action {
		return onServer(flags, func(ctx context.Context, c client.Client, id string) error {
			status, err := c.Cancel(ctx, id)
			if err == nil {
				_, err = fmt.Println(status.State)
			}
			return err
		})
	},
}

var deleteCommand = command{
	name: "delete", operand: "ID",
	summary:  "Delete a sweep and its results, for good.\n" + idOperand,
	examples: "waggle delete 0b9e",
	define: func(flags *flag.FlagSet) action {
		return onServer(flags, func(ctx context.Context, c client.Client, id string) error {
			status, err := c.Status(ctx, id)
			if err != nil {
				return err
			}
			if err := c.Delete(ctx, status.ID); err != nil {
				return err
			}
			_, err = fmt.Printf("Deleted %s (%s)\n", status.ID, title(status))
			return err
		})
	},
}

var listCommand = command{
	name: "list", operand: "[WORDS]",
	summary:  "List the stored sweeps, newest first.\nWORDS must all occur in a sweep's ID, file name or spec.",
	examples: "waggle list\nwaggle list 'zealots quorum' --limit 5\nwaggle list --active --server http://lab:8080",
	define: func(flags *flag.FlagSet) action {
		format := formatFlag(flags)
		limit := flags.Int("limit", 30, "the largest `number` of sweeps to list; 0 for all")
		active := flags.Bool("active", false, "only sweeps that are queued or running")
		return onServer(flags, func(ctx context.Context, c client.Client, words string) error {
			var sweeps []contract.Sweep
			for status, err := range c.List(ctx, client.Filter{Search: words, ActiveOnly: *active}) {
				if err != nil {
					return err
				}
				if len(sweeps) == *limit && *limit > 0 {
					defer fmt.Fprintln(os.Stderr, "There are older ones; --limit 0 lists all.")
					break
				}
				sweeps = append(sweeps, status)
			}
			return writeList(sweeps, contract.Format(format.value))
		})
	},
}

func writeList(sweeps []contract.Sweep, format contract.Format) error {
	switch format {
	case contract.FormatJSON:
		return printJSON(contract.SweepList{Sweeps: append([]contract.Sweep{}, sweeps...)})
	case contract.FormatCsv:
		return listTable(sweeps).WriteCSV(os.Stdout)
	}
	if len(sweeps) == 0 {
		fmt.Fprintln(os.Stderr, "There are no such sweeps.")
		return nil
	}
	list := table.Digest{Header: []string{"id", "submitted", "state", "cells", "sweep"}}
	for _, s := range sweeps {
		state := string(s.State)
		if s.State != contract.StateSucceeded {
			state += fmt.Sprintf(" %d%%", int(100*s.Progress.Fraction))
		}
		submitted := s.CreatedAt.Local().Format("2006-01-02 15:04")
		list.Rows = append(list.Rows, []string{s.ID[:min(len(s.ID), shortID)], submitted, state, table.Grouped(s.Cells), title(s)})
	}
	return list.WriteText(os.Stdout)
}

func listTable(sweeps []contract.Sweep) table.Table {
	rows := func(yield func(table.Row, error) bool) {
		for _, s := range sweeps {
			row := table.Row{
				table.Text(s.ID), table.Text(s.CreatedAt.Format(time.RFC3339)), table.Text(string(s.State)),
				table.Number(s.Progress.Fraction), table.Int(s.Cells), table.Text(title(s)),
			}
			if !yield(row, nil) {
				return
			}
		}
	}
	return table.Table{Columns: []string{"id", "created_at", "state", "fraction", "cells", "title"}, Rows: rows}
}

// title falls back on the name, which is all that a server of the first release gives.
func title(s contract.Sweep) string { return cmp.Or(s.Title, s.Name) }
