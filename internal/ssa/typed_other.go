//go:build !amd64 && !arm64

package ssa

var typedAssembly map[Kernel]interpreter
