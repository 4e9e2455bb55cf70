package ssa

var typedAssembly map[Kernel]interpreter
