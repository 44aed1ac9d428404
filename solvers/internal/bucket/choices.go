package bucket

import (
	"math/bits"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
)

// Choices holds, for each entry of a message, the value of the eliminated
// variable that gave it. That is all that decoding needs, and it takes one bit
// an entry for a variable with two values.
type Choices struct {
	length, bits int // entries in a row, and bits in a value
	words        []uint64
}

func bitsFor(size int) int { return bits.Len(uint(size - 1)) }

func (c *Choices) reset(rows, length, size int) {
	c.length, c.bits = length, bitsFor(size)
	c.words = budget.Make[uint64](rows * c.bits * c.wordsPerBit())
}

func (c *Choices) wordsPerBit() int { return (c.length + 63) / 64 }

// record stores value for the entries of a row that are set in won.
func (c *Choices) record(row, value int, won []uint64) {
	n := c.wordsPerBit()
	won = won[:n]
	for p := range c.bits {
		words, bit := c.words[(row*c.bits+p)*n:][:n], -uint64(value>>p&1)
		for i, w := range won {
			words[i] = words[i]&^w | w&bit
		}
	}
}

// At returns the choice for an entry of the message.
func (c *Choices) At(entry int) int {
	row, i, value := entry/c.length, entry%c.length, 0
	for p := range c.bits {
		value |= int(c.words[(row*c.bits+p)*c.wordsPerBit()+i/64]>>(i%64)&1) << p
	}
	return value
}
