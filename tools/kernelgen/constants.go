package main

import (
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// constants is a read-only pool of 32-bit values, each repeated to fill 64 bytes.
type constants struct {
	asm    *build.Context
	values []uint32
}

func newConstants(asm *build.Context) *constants { return &constants{asm: asm} }

func (c *constants) bits(value uint32) operand.Op {
	i := slices.Index(c.values, value)
	if i < 0 {
		i = len(c.values)
		c.values = append(c.values, value)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol("constants"), 64*i)
}

func (c *constants) emit() {
	c.asm.StaticGlobal("constants")
	c.asm.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, value := range c.values {
		for range 8 {
			c.asm.AppendDatum(operand.U64(uint64(value)<<32 | uint64(value)))
		}
	}
}
