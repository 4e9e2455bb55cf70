//go:build !amd64 && !arm64

package mixed

var typedAssembly map[Kernel]interpreter
