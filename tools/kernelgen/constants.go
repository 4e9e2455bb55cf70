package main

import (
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const poolName = "constants"

// constants is a read-only pool of 64-bit patterns, each repeated to fill some bytes.
type constants struct {
	bytes  int
	values []uint64
}

// offset returns where a 32-bit value lies in the pool, and adds it if it is new.
func (c *constants) offset(value uint32) int { return c.offset64(uint64(value)<<32 | uint64(value)) }

func (c *constants) offset64(value uint64) int {
	if !slices.Contains(c.values, value) {
		c.values = append(c.values, value)
	}
	return c.bytes * slices.Index(c.values, value)
}

func (c *constants) emit(asm *build.Context) {
	asm.StaticGlobal(poolName)
	asm.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, value := range c.values {
		for range c.bytes / 8 {
			asm.AppendDatum(operand.U64(value))
		}
	}
}
