package main

// response is the way that a kernel finds σ.
type response string

const (
	linear   response = "Linear"
	logistic response = "Logistic"
	table    response = "Table"
)

// respond returns σ of a count.
func (k *kernel) respond(count value) value {
	k.comment("Find the one σ that changed.")
	if k.response == table {
		return k.gather(k.sigma, count)
	}
	shape := func(name string) value { return k.constant("curve+logistic_" + name) }
	z := k.add(k.mul(k.sub(count, shape("pivot")), shape("slope")), shape("offset"))
	z = k.smaller(k.larger(z, k.float(-60)), k.float(60))
	rounded := k.add(z, k.float(0x1.8p23))
	r := k.sub(z, k.sub(rounded, k.float(0x1.8p23)))
	square := k.mul(r, r)
	line := func(c0, c1 float32) value { return k.add(k.mul(r, k.float(c1)), k.float(c0)) }
	power := k.add(k.mul(line(0.009676032, 0.0013390863), square), line(0.24022107, 0.05550357))
	power = k.add(k.mul(power, square), line(1.0000001, 0.6931472))
	power = k.addInt(power, k.shiftLeft(rounded, 23))
	return k.div(k.smaller(count, shape("limit")), k.add(power, k.float(1)))
}

// refresh gives the option a new σ in the lanes where its count changed.
func (k *kernel) refresh(o option, sigma value) (signal value) {
	signal = k.choose(k.nonzero(o.change), k.mul(sigma, o.inhibition), o.signal)
	k.set(o.signal, signal)
	return signal
}
