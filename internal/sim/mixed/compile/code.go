package compile

import (
	"math"
	"slices"
)

// code collects instructions. Until compact, each sets a row of its own, and none is made twice.
type code struct {
	rows         Row
	instructions []Instruction
	made         map[Instruction]Row // by the instruction without its To
	constants    map[uint32]Row      // by the bits
	zero, one    Row
}

func newCode(states int) *code {
	c := &code{rows: Row(states), made: map[Instruction]Row{}, constants: map[uint32]Row{}}
	c.zero = c.constant(0)
	c.one = c.constant(1)
	return c
}

func (c *code) newRow() Row {
	c.rows++
	return c.rows - 1
}

func (c *code) constant(x float32) Row {
	row, ok := c.constants[math.Float32bits(x)]
	if !ok {
		row = c.newRow()
		c.constants[math.Float32bits(x)] = row
	}
	return row
}

func (c *code) emit(in Instruction) Row {
	if row, ok := c.made[in]; ok {
		return row
	}
	row := c.newRow()
	c.made[in] = row
	in.To = row
	c.instructions = append(c.instructions, in)
	return row
}

// mulAdd is onto + a·(x + y·b).
func (c *code) mulAdd(onto, a Row, x, y float64, b Row) Row {
	if onto == c.zero && a == c.one && x == 0 && y == 1 {
		return b
	}
	return c.emit(Instruction{Op: MulAdd, A: a, B: b, C: onto, X: float32(x), Y: float32(y)})
}

// pick is then where a < b, and otherwise elsewhere.
func (c *code) pick(a, b, then, otherwise Row) Row {
	return c.emit(Instruction{Op: Pick, A: a, B: b, C: then, D: otherwise})
}

func (in *Instruction) operands() []*Row {
	all := []*Row{&in.A, &in.B, &in.C, &in.D}
	switch in.Op {
	case MulAdd:
		return all[:3]
	case Pick:
		return all
	default:
		return all[:1]
	}
}

// prune drops the instructions that the results do not need. It returns, for each row that is needed, the place of
// the last instruction that reads it, which is past the end for a result.
func (c *code) prune(results []*Row) (lastRead map[Row]int) {
	needed := map[Row]bool{}
	for _, row := range results {
		needed[*row] = true
	}
	for _, in := range slices.Backward(c.instructions) {
		for _, row := range in.operands() {
			needed[*row] = needed[*row] || needed[in.To]
		}
	}
	c.instructions = slices.DeleteFunc(c.instructions, func(in Instruction) bool { return !needed[in.To] })

	lastRead = map[Row]int{}
	for i, in := range c.instructions {
		for _, row := range in.operands() {
			lastRead[*row] = i
		}
	}
	for _, row := range results {
		lastRead[*row] = len(c.instructions)
	}
	return lastRead
}

// compact numbers the rows anew, so that an instruction reuses one that is no longer read and the rows stay in the
// cache. The first rows, up to kept, do not move, and those of inOrder, which are results, follow each other. It returns
// each row's new number, and how many there are.
func (c *code) compact(kept Row, inOrder []Row, lastRead map[Row]int) (renamed map[Row]Row, rows int) {
	computed := map[Row]bool{}
	for _, in := range c.instructions {
		computed[in.To] = true
	}
	renamed = map[Row]Row{}
	for row := range c.rows {
		if _, read := lastRead[row]; row < kept || read && !computed[row] {
			renamed[row] = Row(rows)
			rows++
		}
	}
	for _, row := range inOrder {
		renamed[row] = Row(rows)
		rows++
	}
	var spare []Row
	for i := range c.instructions {
		in := &c.instructions[i]
		for _, operand := range in.operands() {
			old := *operand
			*operand = renamed[old]
			if computed[old] && lastRead[old] == i {
				spare = append(spare, *operand)
				computed[old] = false // in case it is another operand too
			}
		}
		if row, placed := renamed[in.To]; placed {
			in.To = row
			continue
		}
		if len(spare) == 0 {
			spare = append(spare, Row(rows))
			rows++
		}
		renamed[in.To], spare = spare[len(spare)-1], spare[:len(spare)-1]
		in.To = renamed[in.To]
	}
	return renamed, rows
}
