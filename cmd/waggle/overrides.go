package main

import (
	"context"
	"errors"
	"flag"
	"strconv"
	"strings"

	"waggle/internal/spec"
)

// overrides are changes to a spec, each written name=value, in the order of their flags.
type overrides []string

func defineOverrides(flags *flag.FlagSet) *overrides {
	o := new(overrides)
	flags.Func("set", "change a parameter, an axis or a key of the spec by this `name=value`; may be repeated",
		func(setting string) error {
			if !strings.Contains(setting, "=") {
				return errors.New("write it as name=value")
			}
			*o = append(*o, setting)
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
		*o = append(*o, key+"="+value)
		return nil
	})
}

// read reads a specOperand, and applies the overrides.
func (o *overrides) read(ctx context.Context, operand string) ([]byte, error) {
	text, err := readSpec(ctx, operand)
	if err != nil || len(*o) == 0 {
		return text, err
	}
	return spec.Override(text, *o...)
}
