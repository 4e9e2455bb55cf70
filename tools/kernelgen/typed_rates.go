package main

import "github.com/mmcloughlin/avo/reg"

// compute emits the interpreter of a list of operations on rows. It returns the accumulator, which starts at 0 and
// then holds the result of the latest multiply-add that was not set aside.
func (k *interpreter) compute(list string) (sum held) {
	k.comment("Compute rows.")
	k.enter(list)
	sum = k.hold()
	zero := k.load(k.float(0))
	k.eachGroup(func() { k.set(sum[k.group], zero) })

	dispatch, accumulate, done := k.newLabel("dispatch"), k.newLabel("accumulate"), k.newLabel("computed")
	aside, other := k.newLabel("aside"), k.newLabel("other")
	k.jumpIfOp(equal, codeAccumulate, accumulate)
	k.place(dispatch)
	k.jumpIfOp(equal, codeEnd, done)
	k.jumpIfOp(equal, codeAccumulate, accumulate)
	k.jumpIfOp(equal, codeAside, aside)
	k.jumpIfOp(notEqual, codeMulAdd, other)
	c := k.operand("c")
	k.eachGroup(func() { k.machine.move(c()[0], sum[k.group][0]) })
	k.jump(accumulate)

	k.place(other)
	code := k.loadScalar(k.argument("op"))
	k.advance(code, "-const_opLookup")
	k.dispatch(code, []func(){k.lookup, k.pick, k.reciprocal, k.root})
	k.next()
	k.jump(dispatch)

	k.place(aside)
	c = k.operand("c")
	k.mulAdd(func(product value) value { return k.add(product, c()) })
	k.next()
	k.jumpIfOp(notEqual, codeAccumulate, dispatch)

	k.place(accumulate)
	k.mulAdd(func(product value) value {
		k.update(sum[k.group], opAdd, product, sum[k.group])
		return sum[k.group]
	})
	k.next()
	k.jumpIfOp(equal, codeAccumulate, accumulate)
	k.jumpIfOp(notEqual, codeEnd, dispatch)
	k.place(done)
	return sum
}

// mulAdd emits to = a·(x + y·b) + c, where add supplies the c.
func (k *interpreter) mulAdd(add func(product value) value) {
	to, a, b := k.operand("to"), k.operand("a"), k.operand("b")
	x, y := k.broadcast(k.argument("x")), k.broadcast(k.argument("y"))
	k.eachGroup(func() { k.set(to(), add(k.mul(k.add(k.mul(y, b()), x), a()))) })
}

// apply emits an operation of one row.
func (k *interpreter) apply(operation func(a value) value) {
	to, a := k.operand("to"), k.operand("a")
	k.eachGroup(func() { k.set(to(), operation(a())) })
}

func (k *interpreter) reciprocal() {
	one := k.load(k.float(1))
	k.apply(func(a value) value { return k.div(one, a) })
}

func (k *interpreter) root() { k.apply(k.sqrt) }

func (k *interpreter) lookup() {
	table := k.loadScalar(k.argument("table"))
	k.apply(func(a value) value { return k.entry(table, a) })
}

// entry is table[index], with the indexes held as floats.
func (k *interpreter) entry(table reg.Register, index value) value {
	if k.isa != avx2 {
		return k.gather(table, index)
	}
	k.set(k.field("index"), k.toInt(index))
	return k.lookUp(table, k.field("index"))
}

func (k *interpreter) pick() {
	to, a, b, c, d := k.operand("to"), k.operand("a"), k.operand("b"), k.operand("c"), k.operand("d")
	k.eachGroup(func() { k.set(to(), k.choose(k.compare(a(), less, b()), c(), d())) })
}

// lookUpBundles redoes, in each bundle and lane, the one lookup whose count has changed: the head's, if no member's has.
func (k *interpreter) lookUpBundles() {
	k.comment("Look up what has changed.")
	k.enter("bundles")
	k.while(codeHead, func() {
		head, index := k.copyScalar(k.current), k.hold()
		count, start := k.operand("a"), k.broadcast(k.argument("x"))
		k.eachGroup(func() { k.update(index[k.group], opAdd, start, count()) })
		k.next()
		k.eachMember(func() {
			count, last, start := k.operand("a"), k.operand("b"), k.broadcast(k.argument("x"))
			k.eachGroup(func() {
				now := k.load(count())
				k.machine.blend(k.compare(now, notEqual, last())[0], k.add(start, now)[0], index[k.group][0])
				k.set(last(), now)
			})
		})

		k.setScalar(k.current, head)
		table := k.loadScalar(k.argument("table"))
		var found held
		k.eachGroup(func() { found = append(found, k.entry(table, index[k.group])) })
		take := func() {
			to, count, start := k.operand("to"), k.operand("a"), k.broadcast(k.argument("x"))
			k.eachGroup(func() {
				k.set(to(), k.choose(k.compare(k.add(start, count()), equal, index[k.group]), found[k.group], to()))
			})
		}
		take()
		k.next()
		k.eachMember(take)
	})
}
