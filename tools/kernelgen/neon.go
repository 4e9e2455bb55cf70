package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// arm is the machine for NEON. avo knows only x86, but its register allocator needs no more than each instruction's
// inputs and outputs. So its 32 XMM registers stand for V0 to V31, and its general ones for R0 to R15. An opcode
// here is a whole line of assembly, with a verb where printNEON puts each operand.
type arm struct {
	asm      *build.Context
	pool     *constants
	poolBase reg.Register
	params   []string
}

func newARM(asm *build.Context, pool *constants, params []string) arm {
	n := arm{asm: asm, pool: pool, poolBase: asm.GP64(), params: params}
	n.write("MOVD $"+poolName+"<>(SB), R%d", n.poolBase)
	return n
}

// write emits an instruction that sets its last operand from the others.
func (n arm) write(line string, operands ...operand.Op) {
	last := len(operands) - 1
	n.emit(line, operands, operands[:last], operands[last:])
}

// update emits an instruction that also reads its last operand.
func (n arm) update(line string, operands ...operand.Op) {
	n.emit(line, operands, operands, operands[len(operands)-1:])
}

// read emits an instruction that sets no register.
func (n arm) read(line string, operands ...operand.Op) { n.emit(line, operands, operands, nil) }

func (n arm) emit(line string, operands, inputs, outputs []operand.Op) {
	n.asm.Instruction(&ir.Instruction{
		Opcode: line, Operands: slices.Clone(operands), Inputs: slices.Clone(inputs), Outputs: slices.Clone(outputs),
	})
}

// offset is the text before a memory operand's base.
func offset(m operand.Mem) string {
	if m.Symbol.Name == "" {
		return fmt.Sprint(m.Disp)
	}
	return fmt.Sprintf("(%s%+d)", m.Symbol.Name, m.Disp)
}

// loaded returns b in a register, as NEON computes on nothing else.
func (n arm) loaded(b operand.Op) operand.Op {
	if !operand.IsMem(b) {
		return b
	}
	out := n.register()
	n.move(b, out)
	return out
}

func (n arm) register() operand.Op     { return n.asm.XMM() }
func (n arm) maskRegister() operand.Op { return n.asm.XMM() }

func (n arm) constant(bits uint32) operand.Op {
	return operand.Mem{Base: n.poolBase, Disp: n.pool.offset(bits)}
}

const (
	moveVector = "VMOV V%d.B16, V%d.B16"
	moveWord   = "MOVD R%d, R%d"
)

func (n arm) move(from, to operand.Op) {
	if m, ok := from.(operand.Mem); ok {
		n.write("FMOVQ "+offset(m)+"(R%d), F%d", m.Base, to)
	} else if m, ok := to.(operand.Mem); ok {
		n.read("FMOVQ F%d, "+offset(m)+"(R%d)", from, m.Base)
	} else {
		n.write(moveVector, from, to)
	}
}

func (n arm) broadcast(from operand.Mem, out operand.Op) {
	n.write("FMOVS "+offset(from)+"(R%d), F%d", from.Base, out)
	n.write("VDUP V%d.S[0], V%d.S4", out, out)
}

// gather loads lane by lane, since NEON has no such instruction.
func (n arm) gather(table reg.Register, a, out operand.Op) {
	at := n.asm.GP64()
	n.write("VMOV V%d.S[0], R%d", a, at)
	n.write("FMOVS (R%d)(R%d<<2), F%d", table, at, out)
	for lane := 1; lane < 4; lane++ {
		n.write(fmt.Sprintf("VMOV V%%d.S[%d], R%%d", lane), a, at)
		n.write("ADD R%d<<2, R%d, R%d", at, table, at)
		n.update(fmt.Sprintf("VLD1 (R%%d), V%%d.S[%d]", lane), at, out)
	}
}

var neonUnary = map[operation]string{
	opSqrt: "V_FSQRT(%d, %d)", opToFloat: "V_SCVTF(%d, %d)", opToInt: "V_FCVTZS(%d, %d)",
}

func (n arm) unary(op operation, b, out operand.Op) { n.write(neonUnary[op], n.loaded(b), out) }

// As everywhere in Go's assembly, the second operand comes first.
var neonBinary = map[operation]string{
	opAdd:         "V_FADD(%d, %d, %d)",
	opSub:         "V_FSUB(%d, %d, %d)",
	opMul:         "V_FMUL(%d, %d, %d)",
	opDiv:         "V_FDIV(%d, %d, %d)",
	opLarger:      "V_FMAXNM(%d, %d, %d)",
	opSmaller:     "V_FMINNM(%d, %d, %d)",
	opAndNot:      "V_BIC(%d, %d, %d)",
	opAnd:         "VAND V%d.B16, V%d.B16, V%d.B16",
	opOr:          "VORR V%d.B16, V%d.B16, V%d.B16",
	opXor:         "VEOR V%d.B16, V%d.B16, V%d.B16",
	opAddInt:      "VADD V%d.S4, V%d.S4, V%d.S4",
	opSubInt:      "VSUB V%d.S4, V%d.S4, V%d.S4",
	opMinUnsigned: "VUMIN V%d.S4, V%d.S4, V%d.S4",
	opShiftLeftBy: "V_SSHL(%d, %d, %d)",
}

func (n arm) binary(op operation, a, b, out operand.Op) {
	b = n.loaded(b)
	if op == opShiftRightSignedBy {
		negated := n.register()
		n.write("V_NEG(%d, %d)", b, negated)
		op, b = opShiftLeftBy, negated
	}
	n.write(neonBinary[op], b, a, out)
}

func (n arm) shift(op operation, a operand.Op, bits uint8, out operand.Op) {
	switch op {
	case opShiftLeft:
		n.write(fmt.Sprintf("VSHL $%d, V%%d.S4, V%%d.S4", bits), a, out)
	case opShiftRight:
		n.write(fmt.Sprintf("VUSHR $%d, V%%d.S4, V%%d.S4", bits), a, out)
	case opShiftRightSigned:
		n.write(fmt.Sprintf("V_SSHR(%d, %%d, %%d)", bits), a, out)
	default:
		n.shift(opShiftLeft, a, bits, out)
		n.update(fmt.Sprintf("VSRI $%d, V%%d.S4, V%%d.S4", 32-bits), a, out)
	}
}

func (n arm) addProduct(a, b, sum operand.Op) {
	n.update("VFMLA V%d.S4, V%d.S4, V%d.S4", n.loaded(b), a, sum)
}

func (n arm) compare(a operand.Op, p predicate, b, out operand.Op) {
	b = n.loaded(b)
	if p == less || p == lessEqual {
		a, b = b, a
	}
	switch p {
	case less, greater:
		n.write("V_FCMGT(%d, %d, %d)", b, a, out)
	case lessEqual, greaterEqual:
		n.write("V_FCMGE(%d, %d, %d)", b, a, out)
	default:
		n.write("V_FCMEQ(%d, %d, %d)", b, a, out)
	}
	if p == notEqual {
		n.write("V_NOT(%d, %d)", out, out)
	}
}

func (n arm) combine(op operation, m, other, out operand.Op) { n.binary(op, m, other, out) }
func (n arm) keep(m, b, out operand.Op)                      { n.binary(opAnd, m, b, out) }
func (n arm) countWhere(a, m, out operand.Op)                { n.binary(opSubInt, a, m, out) }

func (n arm) blend(m, b, into operand.Op) {
	n.update("VBIT V%d.B16, V%d.B16, V%d.B16", m, n.loaded(b), into)
}

// count sums the lanes, each of which is 0 or −1.
func (n arm) count(m mask, total reg.Register) {
	sum := m[0]
	for _, part := range m[1:] {
		next := n.register()
		n.binary(opAddInt, sum, part, next)
		sum = next
	}
	across, negated := n.register(), n.asm.GP64()
	n.write("VADDV V%d.S4, V%d", sum, across)
	n.write("VMOV V%d.S[0], R%d", across, negated)
	n.update("SUBW R%d, R%d", negated, total)
}

func (n arm) addLanes(m operand.Op, first int, set reg.Register) {
	for lane := range 4 {
		bit := n.asm.GP64()
		n.write(fmt.Sprintf("VMOV V%%d.B[%d], R%%d", 4*lane), m, bit)
		n.write("AND $1, R%d, R%d", bit, bit)
		n.update(fmt.Sprintf("ORR R%%d<<%d, R%%d", first+lane), bit, set)
	}
}

func (n arm) param(name string, out reg.Register) {
	n.write(fmt.Sprintf("MOVD %s+%d(FP), R%%d", name, 8*slices.Index(n.params, name)), out)
}

func (n arm) moveScalar(from, to operand.Op) {
	if m, ok := from.(operand.Mem); ok {
		n.write("MOVD "+offset(m)+"(R%d), R%d", m.Base, to)
	} else if m, ok := to.(operand.Mem); ok {
		n.read("MOVD R%d, "+offset(m)+"(R%d)", from, m.Base)
	} else if number, ok := from.(operand.I32); ok {
		n.write(fmt.Sprintf("MOVD $%d, R%%d", number), to)
	} else {
		n.write(moveWord, from, to)
	}
}

func (n arm) loadUint32(from operand.Mem, out reg.Register) {
	n.write("MOVWU "+offset(from)+"(R%d), R%d", from.Base, out)
}

func (n arm) pointer(to operand.Mem, out reg.Register) {
	n.write("ADD $"+offset(to)+", R%d, R%d", to.Base, out)
}

func (n arm) addScalar(a, sum reg.Register) { n.update("ADD R%d, R%d", a, sum) }

func (n arm) jump(to operand.LabelRef) {
	n.asm.Instruction(&ir.Instruction{Opcode: "B %s", Operands: []operand.Op{to}, IsBranch: true})
}

var neonBranches = map[predicate]string{
	less: "BLT %s", lessEqual: "BLE %s", equal: "BEQ %s", notEqual: "BNE %s", greater: "BGT %s", greaterEqual: "BGE %s",
}

func (n arm) jumpIf(a reg.Register, p predicate, b operand.Op, to operand.LabelRef) {
	if number, ok := b.(operand.I32); ok {
		n.read(fmt.Sprintf("CMP $%d, R%%d", number), a)
	} else {
		n.read("CMP R%d, R%d", b, a)
	}
	n.asm.Instruction(&ir.Instruction{
		Opcode: neonBranches[p], Operands: []operand.Op{to}, IsBranch: true, IsConditional: true,
	})
}

func (n arm) ret(a reg.Register) {
	n.read(fmt.Sprintf("MOVW R%%d, ret+%d(FP)", 8*len(n.params)), a)
	n.asm.Instruction(&ir.Instruction{Opcode: "RET", IsTerminal: true})
}
