// Package compute takes many kinds of jump. The tests run it natively and in the sandbox.
package compute

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// Answer depends on nothing but seed.
func Answer(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	counts := map[int]int{}
	var trail strings.Builder
outer:
	for i := range 200 {
		for j := random.IntN(20); ; j-- {
			switch n := random.IntN(12); n {
			case 0:
				continue outer
			case 1, 2:
				counts[collatz(i+j+50)]++
				fallthrough
			case 3:
				trail.WriteString(divide(i, j%3))
			case 4, 5, 6, 7:
				counts[n] += depth(i * 3)
			case 8:
				if i > 190 {
					break outer
				}
			}
			if j < -20 {
				break
			}
		}
	}
	keys := slices.SortedFunc(maps.Keys(counts), func(a, b int) int { return (counts[a]-counts[b])*1000 + a - b })
	digits := regexp.MustCompile(`(1+|2\d)!`).FindAllString(trail.String(), 5)
	return fmt.Sprintf("%v %v %x %v", keys, digits, sha256.Sum256([]byte(trail.String())), new(big.Int).MulRange(1, int64(seed%40)))
}

func collatz(n int) (steps int) {
again:
	if n <= 1 {
		goto done
	}
	steps++
	if n%2 == 0 {
		n /= 2
		goto again
	}
	n = 3*n + 1
	goto again
done:
	return steps
}

func divide(a, b int) (text string) {
	for range 2 {
		defer func() { text += "." }()
	}
	defer func() {
		if recover() != nil {
			text = "!"
		}
	}()
	return fmt.Sprint(a/b, "!")
}

// depth outgrows its stack, so that functions are left and resumed part way.
func depth(n int) int {
	if n == 0 {
		return 0
	}
	return n%7 + depth(n-1)
}
