package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/lib/graphfile"
	"waggle/internal/spec"
)

// overrides are changes to a spec.
type overrides struct {
	graph    string // the file of the graph to run on, or empty
	points   pointsFile
	directed bool     // that flag is given, as true or false
	settings []string // each written name=value, in the order of their flags
}

func defineOverrides(flags *flag.FlagSet) *overrides {
	o := new(overrides)
	flags.Func("set", "change a parameter, an axis or a key of the spec by this `name=value`; may be repeated",
		func(setting string) error {
			if !strings.Contains(setting, "=") {
				return errors.New("write it as name=value")
			}
			o.settings = append(o.settings, setting)
			return nil
		})
	flags.StringVar(&o.graph, "graph", "", "run on the graph in this `file`: an edge list, CSV or GraphML")
	flags.StringVar(&o.points.path, "points", "", "run the points in this CSV `file`, whose first row names the parameters")
	flags.BoolFunc("directed", "the graph's link a,b means only that b hears a; =false makes all go both ways",
		func(value string) error {
			directed, err := strconv.ParseBool(value)
			if err != nil {
				return errors.New("it must be true or false")
			}
			o.directed = true
			o.settings = append(o.settings, "space.directed="+strconv.FormatBool(directed))
			return nil
		})
	return o
}

// defineKey adds a flag that is short for setting the spec's key of the same name.
func (o *overrides) defineKey(flags *flag.FlagSet, key, usage string) {
	flags.Func(key, usage, func(value string) error {
		if _, err := strconv.ParseFloat(value, 64); err != nil {
			return errors.New("it must be a number")
		}
		o.settings = append(o.settings, key+"="+value)
		return nil
	})
}

// read reads a specOperand, applies the overrides, and puts in the graphs whose files it names.
// The spec keeps its comments and its layout, which a server stores for its pages.
func (o *overrides) read(ctx context.Context, operand string) ([]byte, error) {
	return interruptibly(ctx, func() ([]byte, error) {
		written, err := readOperand(operand)
		text := written
		if err == nil && o.graph != "" {
			text, err = spec.UseGraphFile(text, o.graph)
		}
		if err == nil && o.points.path != "" {
			text, err = o.points.into(text)
		}
		if err == nil && len(o.settings) > 0 {
			text, err = spec.Override(text, o.settings...)
		}
		if err != nil {
			return nil, err
		}
		if o.directed && !bytes.Contains(text, []byte(`"links"`)) && !bytes.Contains(text, []byte(`"digest"`)) {
			return nil, usagef("--directed is for a graph of your own; give one with --graph")
		}
		text, err = spec.EmbedGraphFiles(text, func(name string, direction graphfile.Direction) (*graphfile.Graph, error) {
			return readGraph(o.pathOf(name, operand), direction)
		})
		if err != nil {
			return nil, err
		}
		if text = spec.InLayoutOf(written, text); len(text) > spec.MaxBytesWithGraphs {
			return nil, fmt.Errorf("as JSON the graph takes %d MiB, and the limit is %d; give its agents shorter names",
				len(text)>>20+1, spec.MaxBytesWithGraphs>>20)
		}
		return text, nil
	})
}

// pathOf finds a graph's file from the spec's directory, unless it was named on the command line.
func (o *overrides) pathOf(name, operand string) string {
	isSet := func(setting string) bool {
		_, value, _ := strings.Cut(setting, "=")
		return strings.Contains(value, name)
	}
	if filepath.IsAbs(name) || name == o.graph || slices.ContainsFunc(o.settings, isSet) {
		return name
	}
	return filepath.Join(filepath.Dir(operand), name)
}
