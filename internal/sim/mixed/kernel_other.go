//go:build !amd64 && !arm64

package mixed

func vectorKernels() []Kernel { return nil }

var assembly map[Kernel]routines
