//go:build !amd64

package ssa

func vectorKernels() []Kernel { return nil }

func (Kernel) implementation(int, method) sliceFunc { return portable }
