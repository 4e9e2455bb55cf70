package main

import "github.com/mmcloughlin/avo/reg"

// margin is that of internal/sim/mixed/typed_code.go.
const margin = 0x1p-21

// steps emits the whole function: steps, of one event in every lane, until there is a reason to pause.
//
// Between pauses it draws a step ahead of its twin, which changes no bits. The draws depend on no count, so their two
// halves stand where the processor would otherwise wait: for the event's word, and for the new counts.
func (k *interpreter) steps() {
	draw, step, change, last := k.newLabel("draw"), k.newLabel("step"), k.newLabel("change"), k.newLabel("last")
	alarm, noTime := k.newLabel("alarm"), k.newLabel("finished")
	budget, inTime := k.loadScalar(k.setting("budget")), k.loadScalar(k.setting("inTime"))
	entry := k.loadScalar(k.setting("entry"))
	k.jumpIfConstant(entry, equal, atStep, draw)
	k.jumpIfConstant(entry, equal, atChange, change)
	k.comment("Start the window.")
	k.interleaved(k.reseed)
	k.eachGroup(func() { k.set(k.field("elapsed"), k.float(0)) })
	k.ret(k.scalar(spent))

	k.place(draw)
	k.interleaved(k.draw)

	k.place(step)
	k.lookUpBundles()
	k.setScalar(inTime, k.scalar(0))
	target, hasEvent := k.waitForEvent(k.compute("rates"), inTime)
	gap := k.chooseEvent(target, hasEvent)
	calm := k.check(gap)
	k.jumpIfConstant(k.watch(), notEqual, 0, alarm)
	k.jumpIfConstant(calm, notEqual, int32(k.bytes()/4), alarm)

	k.place(change)
	k.jumpIfConstant(inTime, equal, 0, noTime)
	k.advance(budget, "-1")
	k.jumpIfConstant(budget, equal, 0, last)
	k.drawAround(k.change)
	k.jump(step)

	k.place(last)
	k.storeScalar(k.setting("budget"), budget)
	k.change()
	k.storeScalar(k.setting("going"), k.laneSet(func() mask { return k.compare(k.field("elapsed"), less, k.field("limit")) }))
	k.ret(k.scalar(spent))

	k.place(noTime)
	k.storeScalar(k.setting("budget"), budget)
	k.ret(k.scalar(finished))

	k.place(alarm)
	k.flush()
	k.eachGroup(func() { k.set(k.field("gap"), gap[k.group]) })
	k.storeScalar(k.setting("budget"), budget)
	k.storeScalar(k.setting("inTime"), inTime)
	k.ret(k.scalar(alarmed))
}

// interleaved emits code that needs no register of the interpreter's, for as many vectors at a time as fit.
func (k *interpreter) interleaved(emit func()) {
	k.interleave = k.isa.registers / 8
	k.eachGroup(emit)
	k.interleave = 1
}

// drawAround emits a draw, with other code in the middle of it.
func (k *interpreter) drawAround(between func()) {
	if k.isa == avx2 { // which has no registers to spare
		k.interleaved(func() { k.set(k.field("wait"), k.drawBits()) })
		between()
		k.interleaved(func() { k.set(k.field("wait"), k.series(k.reduce(k.field("wait")))) })
		return
	}
	var s, exponent value
	k.interleaved(func() { s, exponent = k.reduce(k.drawBits()) }) // One group is all the lanes.
	between()
	k.interleaved(func() { k.set(k.field("wait"), k.series(s, exponent)) })
}

// waitForEvent moves the clocks on. It returns where in the ceiling each event falls, and a function that gives the
// current group's lanes that have one.
func (k *interpreter) waitForEvent(ceiling held, inTime reg.Register) (target held, hasEvent func() mask) {
	k.comment("Wait.")
	k.eachGroup(func() {
		target = append(target, k.mul(ceiling[k.group], k.field("choice")))
		k.later("target", target[k.group])
	})
	var masks []mask
	k.countFolded(opOr, inTime, func() mask {
		before, limit := k.load(k.field("elapsed")), k.load(k.field("limit"))
		next := k.add(k.div(k.field("wait"), ceiling[k.group]), before)
		masks = append(masks, k.compare(next, less, limit))
		k.later("before", before)
		k.set(k.field("elapsed"), k.smaller(next, limit))
		k.set(k.field("made"), k.countWhere(k.field("made"), masks[k.group]))
		return masks[k.group]
	})
	return target, func() mask {
		if k.isa == avx2 { // which has no registers to spare
			return k.compare(k.field("elapsed"), less, k.field("limit"))
		}
		return masks[k.group]
	}
}

// check returns the number of lanes in a vector if no lane's gap calls for an alarm, and else less.
func (k *interpreter) check(gap held) (calm reg.Register) {
	k.comment("Look for doubts.")
	calm = k.scalar(0)
	ceiling, share := k.rowAt(k.setting("ceiling")), k.load(k.float(margin))
	k.countFolded(opAnd, calm, func() mask {
		widest := k.copy(k.field("least"))
		k.machine.addProduct(share[0], ceiling()[0], widest[0])
		return k.compare(gap[k.group], greater, widest)
	})
	return calm
}

// watch returns 0 unless a watch calls for an alarm.
func (k *interpreter) watch() (alarms reg.Register) {
	alarms = k.scalar(0)
	k.enter("watches")
	none := k.newLabel("unwatched")
	k.jumpIfOp(notEqual, codeMember, none)
	k.flush()
	k.eachMember(func() {
		a, b, c, d := k.operand("a"), k.operand("b"), k.operand("c"), k.operand("d")
		k.countFolded(opOr, alarms, func() mask {
			return k.both(k.compare(a(), greaterEqual, b()), k.compare(c(), less, d()))
		})
	})
	k.place(none)
	return alarms
}

// change applies the events. The uncommitted come first, as the first rates mostly need them.
func (k *interpreter) change() {
	k.comment("Change the counts.")
	for _, list := range []string{"uncommitted", "committed"} {
		k.enter(list)
		k.eachMember(func() {
			counts, word := k.operand("to"), k.operand("a")
			left, right := k.broadcast(k.argument("i")), k.broadcast(k.argument("j"))
			var area func() value
			if list == "committed" {
				area = k.operand("b")
			}
			k.eachGroup(func() {
				change := k.toFloat(k.shiftRightSignedBy(k.shiftLeftBy(word(), left), right))
				k.set(counts(), k.add(change, counts()))
				if area != nil {
					k.set(area(), k.add(k.mul(change, k.field("elapsed")), area()))
				}
			})
		})
	}
}

// later sets a field that few steps read. Where registers allow, it leaves that to flush.
func (k *interpreter) later(field string, v value) {
	to := k.field(field)
	if k.isa == avx2 {
		k.set(to, v)
	} else {
		k.unstored = append(k.unstored, func() { k.set(to, v) })
	}
}

func (k *interpreter) flush() {
	for _, store := range k.unstored {
		store()
	}
}
