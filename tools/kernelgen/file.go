package main

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
)

// instructionSet is a family of vector instructions.
type instructionSet struct {
	name      string
	bytes     int // in a vector
	registers int // Nothing is spilled: code that needs more fails to generate.
}

var (
	avx512 = instructionSet{name: "AVX512", bytes: 64, registers: 32}
	avx2   = instructionSet{name: "AVX2", bytes: 32, registers: 16}
	neon   = instructionSet{name: "NEON", bytes: 16, registers: 32}
)

// file collects the functions of one architecture.
type file struct {
	sets  []instructionSet
	asm   *build.Context
	pool  *constants
	print func(*ir.File) ([]byte, error)
}

func newFile(architecture string) (*file, error) {
	f := &file{asm: build.NewContext()}
	switch architecture {
	case "amd64":
		f.sets, f.print = []instructionSet{avx512, avx2}, printX86
		f.pool = &constants{bytes: avx512.bytes + cacheLine} // wherever in its first line poolBase falls
	case "arm64":
		f.sets, f.print = []instructionSet{neon}, printNEON
		f.pool = &constants{bytes: neon.bytes}
	default:
		return nil, fmt.Errorf("there are no kernels for the architecture %q", architecture)
	}
	return f, nil
}

// function starts a function that takes pointers and returns a uint32.
func (f *file) function(name string, set instructionSet, pointers ...string) vectors {
	f.asm.Function(name)
	f.asm.Attributes(attr.NOSPLIT)
	f.asm.SignatureExpr("func(" + strings.Join(pointers, ", ") + " *struct{}) uint32")
	v := vectors{isa: set, asm: f.asm, labels: new(int), interleave: 1, width: lanes}
	if set == neon {
		v.machine = newARM(f.asm, f.pool, pointers)
	} else {
		v.machine = newX86(f.asm, f.pool, set == avx512)
	}
	return v
}

func (f *file) assemble() ([]byte, error) {
	f.pool.emit(f.asm)
	file, err := f.asm.Result()
	if err != nil {
		return nil, err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	return f.print(file)
}
