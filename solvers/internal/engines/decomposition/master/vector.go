package master

// The loops take four entries at a time, so that additions do not wait for each other.

func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	i := 0
	for ; i+4 <= len(a); i += 4 {
		x, y := (*[4]float64)(a[i:i+4]), (*[4]float64)(b[i:i+4])
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for ; i < len(a); i++ {
		s0 += a[i] * b[i]
	}
	return s0 + s1 + s2 + s3
}

// addTimes adds a multiple of b to a.
func addTimes(a, b []float64, factor float64) {
	b = b[:len(a)]
	i := 0
	for ; i+4 <= len(a); i += 4 {
		x, y := (*[4]float64)(a[i:i+4]), (*[4]float64)(b[i:i+4])
		x[0], x[1], x[2], x[3] = x[0]+factor*y[0], x[1]+factor*y[1], x[2]+factor*y[2], x[3]+factor*y[3]
	}
	for ; i < len(a); i++ {
		a[i] += factor * b[i]
	}
}

// dotThenAdd is dot and then addTimes, in one pass.
func dotThenAdd(a, b []float64, factor float64) float64 {
	var s0, s1 float64
	b = b[:len(a)]
	i := 0
	for ; i+4 <= len(a); i += 4 {
		x, y := (*[4]float64)(a[i:i+4]), (*[4]float64)(b[i:i+4])
		s0, s1 = s0+(x[0]*y[0]+x[1]*y[1]), s1+(x[2]*y[2]+x[3]*y[3])
		x[0], x[1], x[2], x[3] = x[0]+factor*y[0], x[1]+factor*y[1], x[2]+factor*y[2], x[3]+factor*y[3]
	}
	for ; i < len(a); i++ {
		s0 += a[i] * b[i]
		a[i] += factor * b[i]
	}
	return s0 + s1
}
