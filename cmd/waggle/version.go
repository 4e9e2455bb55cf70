package main

import (
	"context"
	"flag"
	"fmt"
	"runtime"
	"strings"

	"waggle"
	"waggle/internal/engine"
	"waggle/internal/sim/mixed"
)

const version = waggle.Version

var versionCommand = command{
	name:     "version",
	summary:  "Print the version, and the kernel that this CPU gets.",
	examples: "waggle version",
	define: func(flags *flag.FlagSet) action {
		name := kernelFlag(flags)
		return func(context.Context, string) error {
			kernel, err := mixed.ChooseKernel(strings.ToLower(*name))
			if err == nil {
				_, err = fmt.Printf("waggle %s, engine version %d, kernel %s, %s %s/%s\n",
					version, engine.Version, kernel, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			}
			return err
		}
	},
}
