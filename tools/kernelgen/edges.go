package main

// emitEdges emits what the built-in kernels do to all lanes before and after a slice. The twins are in
// internal/sim/mixed/portable.go.
func emitEdges(f *file, set instructionSet) {
	function := func(name string) *draws {
		v := f.function(name+set.name, set, "b")
		return &draws{vectors: v, block: v.param("b"), prefix: "block_"}
	}
	k := function("beginSlice")
	k.eachGroup(func() {
		k.reseed()
		k.set(k.field("left"), k.field("used"))
	})
	k.ret(k.scalar(0))

	k = function("endSlice")
	options := newOptionLoop(k, "option")
	k.interleave = 4
	k.eachGroup(func() {
		uncommitted, uncommittedMean := k.copy(k.constant("size")), k.copy(k.constant("size"))
		options.forward(func(o option) {
			mean := k.add(o.before, o.area)
			k.set(o.mean, mean)
			k.set(uncommittedMean, k.sub(uncommittedMean, mean))
			k.set(uncommitted, k.sub(uncommitted, o.count))
			k.set(o.before, o.count)
			k.set(o.area, k.float(0))
		})
		k.set(k.field("uncommitted"), uncommitted)
		k.set(k.field("uncommittedMean"), uncommittedMean)
	})
	k.ret(k.scalar(0))
}
