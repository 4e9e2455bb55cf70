//go:build !linux

package memory

// rlimitLeft is 0, for no limit: only Linux's are read.
func rlimitLeft() int64 { return 0 }
