package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"

	"waggle/examples"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

const specOperand = "SPEC is a file, - for standard input, or the name of an example."

var examplesCommand = command{
	name: "examples", operand: "[NAME]",
	summary:  "List the example specs, or print one.",
	examples: "waggle examples\nwaggle examples five-options > mine.json",
	define: func(*flag.FlagSet) action {
		return func(_ context.Context, name string) error {
			if name == "" {
				return listExamples()
			}
			example, ok := examples.Find(name)
			if !ok {
				return fmt.Errorf("there is no example %q; %s", name, nearestExample(name))
			}
			_, err := os.Stdout.Write(example.Spec)
			return err
		}
	},
}

func nearestExample(name string) string {
	var names []string
	for _, example := range examples.All() {
		names = append(names, example.Name)
	}
	return didYouMean(name, names, "waggle examples lists them")
}

func listExamples() error {
	list := table.Digest{Header: []string{"name", "command", "shows"}}
	for _, example := range examples.All() {
		command := "run"
		if example.MeanField() {
			command = "fixed-points"
		}
		list.Rows = append(list.Rows, []string{example.Name, command, example.Title})
	}
	return list.WriteText(os.Stdout)
}

// interruptibly stops waiting for a reader at Ctrl-C, as standard input may be silent and a graph's file long.
func interruptibly(ctx context.Context, reader func() ([]byte, error)) ([]byte, error) {
	type result struct {
		data []byte
		err  error
	}
	read := make(chan result, 1)
	go func() {
		data, err := reader()
		read <- result{data: data, err: err}
	}()
	select {
	case r := <-read:
		return r.data, r.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// readOperand reads a specOperand. A file comes before an example of the same name.
func readOperand(operand string) (data []byte, err error) {
	file := os.Stdin
	if operand != "-" {
		if file, err = os.Open(operand); errors.Is(err, fs.ErrNotExist) {
			if example, ok := examples.Find(operand); ok && example.Name == operand {
				return example.Spec, nil
			}
			return nil, fmt.Errorf("%s is neither a file nor an example; %s", operand, nearestExample(operand))
		} else if err != nil {
			return nil, err
		}
	}
	if data, err = io.ReadAll(io.LimitReader(file, spec.MaxBytesWithGraphs+1)); err == nil {
		err = spec.CheckSize(data)
	}
	return data, errors.Join(err, file.Close())
}
