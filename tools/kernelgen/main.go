// Kernelgen writes the assembly kernels of internal/sim/mixed.
//
// A kernel does, in vector lanes and operation for operation, what its Go twin does. It is written once, against the
// operations of vector.go, mask.go and scalar.go, which x86.go turns into AVX-512 or AVX2 and neon.go into NEON.
// Field offsets come from go_asm.h, so the only thing that both sides must agree on by hand is the number of lanes.
//
// The words used here:
//
//   - A row is one number for each of the 64 lanes.
//   - A vector is as much of a row as one register holds.
//   - A value is a few neighbouring vectors, on which every operation is issued back to back.
//   - A group is the lanes of one value.
//   - A suite is the functions of one assembly file.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
)

const lanes = 64

// suites holds, by name, what emits each suite.
var suites = map[string]func(*file){"builtin": emitBuiltIn, "typed": emitTyped}

func main() {
	architecture := flag.String("arch", "amd64", "the architecture: amd64 or arm64")
	suite := flag.String("suite", "builtin", "the kernels to write")
	output := flag.String("o", "", "the file to write")
	flag.Parse()
	if err := generate(*architecture, *suite, *output); err != nil {
		log.Fatal(err)
	}
}

func generate(architecture, suite, output string) error {
	emit, ok := suites[suite]
	if !ok {
		return fmt.Errorf("there is no suite %q", suite)
	}
	f, err := newFile(architecture)
	if err != nil {
		return err
	}
	emit(f)
	text, err := f.assemble()
	if err != nil {
		return err
	}
	return os.WriteFile(output, text, 0o644)
}
