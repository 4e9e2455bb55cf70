package main

import "github.com/mmcloughlin/avo/reg"

// option holds the operands of one option's fields.
type option struct {
	count, before, mean, area, signal, later, afterGain, afterLoss, change value
	discovery, abandonment, recruitment, inhibition                        value
	number, belowQuorum                                                    value
}

// option returns the current group's part of an option. Its fields lie at prefix + name from base.
func (k *draws) option(base reg.Register, prefix string) option {
	row := func(name string) value { return k.row(base, prefix+name) }
	constant := func(name string) value { return k.repeated(address(base, prefix+name)) }
	return option{
		count:       row("count"),
		before:      row("before"),
		mean:        row("mean"),
		area:        row("area"),
		signal:      row("signal"),
		later:       row("later"),
		afterGain:   row("afterGain"),
		afterLoss:   row("afterLoss"),
		change:      row("change"),
		discovery:   constant("discovery"),
		abandonment: constant("abandonment"),
		recruitment: constant("recruitment"),
		inhibition:  constant("inhibition"),
		number:      constant("number"),
		belowQuorum: constant("belowQuorum"),
	}
}

// optionLoop emits loops over a block's options. Those in use lie from first to end.
type optionLoop struct {
	in         *draws
	goType     string
	first, end reg.Register
}

func newOptionLoop(k *draws, goType string) optionLoop {
	first := k.pointer(address(k.block, k.prefix+"options"))
	end := k.loadUint32(address(k.block, k.prefix+"optionBytes"))
	k.addScalar(end, first)
	return optionLoop{in: k, goType: goType, first: first, end: end}
}

func (l optionLoop) forward(emit func(option)) {
	k := l.in
	at, top := k.copyScalar(l.first), k.newLabel("option")
	k.place(top)
	emit(k.option(at, l.goType+"_"))
	k.advance(at, l.goType+"__size")
	k.jumpIf(at, notEqual, l.end, top)
}

func (l optionLoop) backward(emit func(option)) {
	k := l.in
	at, top := k.copyScalar(l.end), k.newLabel("option")
	k.place(top)
	k.advance(at, "-"+l.goType+"__size")
	emit(k.option(at, l.goType+"_"))
	k.jumpIf(at, notEqual, l.first, top)
}
