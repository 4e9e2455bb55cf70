package main

import "math/bits"

// chooseEvent sets the words of each lane's event, and returns the gaps.
func (k *interpreter) chooseEvent(target held, hasEvent func() mask) (gap held) {
	k.comment("Choose the event.")
	k.eachGroup(func() { gap = append(gap, k.copy(target[k.group])) })
	scan, chosen := k.newLabel("scan"), k.newLabel("chosen")
	k.enter("probes")
	k.jumpIfOp(notEqual, codeMember, scan)
	k.search(target, gap, hasEvent)
	k.jump(chosen)
	k.place(scan)
	k.scan(target, gap, hasEvent)
	k.place(chosen)
	return gap
}

// search bisects the boundaries, which rise. The last that a lane passes is always among those that it probes.
func (k *interpreter) search(target, gap held, hasEvent func() mask) {
	k.eachGroup(func() { k.set(k.field("index"), k.field("own")) })
	k.eachMember(func() {
		boundaries := k.loadScalar(k.argument("a"))
		k.eachGroup(func() {
			boundary, index := k.lookUp(boundaries, k.field("index")), k.load(k.field("index"))
			k.passBoundary(target[k.group], boundary, k.addInt(k.broadcast(k.argument("i")), index), index, gap[k.group])
			k.set(k.field("index"), index)
		})
	})
	k.eachGroup(func() { k.set(k.field("index"), k.shiftRight(k.field("index"), uint8(bits.Len(lanes-1)))) })
	k.enter("wordTables")
	k.eachMember(func() {
		to, table := k.operand("to"), k.loadScalar(k.argument("table"))
		k.eachGroup(func() { k.set(to(), k.keep(hasEvent(), k.lookUp(table, k.field("index")))) })
	})
}

// scan compares the targets with every boundary.
func (k *interpreter) scan(target, gap held, hasEvent func() mask) {
	k.enter("choices")
	k.while(codeHead, func() {
		to, word := k.operand("to"), k.hold()
		k.eachGroup(func() { k.machine.broadcast(k.argument("i"), word[k.group][0]) })
		k.next()
		k.eachMember(func() {
			from, bits := k.operand("a"), k.broadcast(k.argument("i"))
			k.eachGroup(func() { k.passBoundary(target[k.group], from(), bits, word[k.group], gap[k.group]) })
		})
		k.eachGroup(func() { k.set(to(), k.keep(hasEvent(), word[k.group])) })
	})
}

// passBoundary sets word to bits where the target is not below the boundary, and narrows the gap.
func (k *interpreter) passBoundary(target, boundary, bits, word, gap value) {
	if k.isa == neon {
		boundary = k.load(boundary)
	}
	past := k.sub(target, boundary)
	k.update(gap, opMinUnsigned, gap, past)
	if k.isa == avx2 {
		k.asm.VBLENDVPS(past[0], word[0], bits[0], word[0]) // which reads nothing but the sign
	} else {
		k.machine.blend(k.compare(target, greaterEqual, boundary)[0], bits[0], word[0])
	}
}
