package main

import (
	"context"
	"flag"
	"fmt"

	"waggle/internal/client"
)

var cancelCommand = command{
	name: "cancel", operand: "ID",
	summary:  "Cancel a sweep. What is finished stays readable.",
	examples: "waggle cancel 0b9e6f0c-5d0a-4a53-9c43-7f6d1c2e8a11",
	define: func(flags *flag.FlagSet) action {
		process, server := defineProcess(flags, "warn"), serverFlag(flags)
		return func(ctx context.Context, id string) error {
			return process.withServer(ctx, *server, func(c client.Client) error {
				status, err := c.Cancel(ctx, id)
				if err == nil {
					_, err = fmt.Println(status.State)
				}
				return err
			})
		}
	},
}
