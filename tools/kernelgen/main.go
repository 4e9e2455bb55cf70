// Kernelgen writes the assembly kernels of internal/ssa to standard output.
//
// The kernels do, in vector lanes and operation for operation, what
// internal/ssa/portable.go does. Field offsets come from go_asm.h, so the only
// thing that both sides must agree on by hand is the number of lanes.
package main

import (
	"fmt"
	"log"
	"os"
	"regexp"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

const lanes = 64

func main() {
	asm := build.NewContext()
	pool := newConstants(asm)
	for _, wide := range []bool{true, false} {
		for _, r := range []response{linear, logistic, table} {
			if r == logistic && !wide {
				continue // eight lanes are gathered faster than computed
			}
			newKernel(asm, pool, "pair", wide, r).emitPair()
			newKernel(asm, pool, "many", wide, r).emitMany()
		}
	}
	pool.emit()
	text, err := assemble(asm)
	if err == nil {
		_, err = os.Stdout.Write(text)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// avo would hand these out to AVX2 code too, where they do not exist.
var upperYMM = regexp.MustCompile(`\bY(1[6-9]|[23][0-9])\b`)

func assemble(asm *build.Context) ([]byte, error) {
	file, err := asm.Result()
	if err != nil {
		return nil, err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "kernelgen"}).Print(file)
	if name := upperYMM.Find(text); name != nil {
		return nil, fmt.Errorf("an AVX2 kernel needs more than 16 registers: it uses %s", name)
	}
	return text, err
}
