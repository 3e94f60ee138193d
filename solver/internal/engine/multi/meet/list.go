package meet

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// A state is a sum of moves: an earlier state, and one move more.
type state struct {
	cost         int64
	load         load
	parent, move int32
	dominated    bool
}

// A list holds the sums of the moves that it was given. The first is of none.
type list struct {
	states  []state
	vectors []int64
	width   int
	// open is the states that may still be cheap enough for another move.
	open []int32
	// slots is a hash table of the states by their first keyed coordinates,
	// each as its index plus 1.
	slots []int32
	keyed int
}

func (l *list) vector(i int32) []int64 { return l.vectors[int(i)*l.width:][:l.width] }

// next returns the room for the vector of the next state. The first is 0.
func (l *list) next() []int64 { return l.vector(int32(len(l.states))) }

// reserve makes room for so many more states.
func (l *list) reserve(m *meter.Meter, more int, hashed bool) (err error) {
	if l.states, err = meter.Grow(m, l.states, more); err != nil {
		return err
	}
	if l.vectors, err = meter.Grow(m, l.vectors, more*l.width); err != nil {
		return err
	}
	if l.open, err = meter.Grow(m, l.open, more); err != nil || !hashed || 2*(len(l.states)+more) <= len(l.slots) {
		return err
	}
	if l.slots, err = meter.Make[int32](m, 2<<bits.Len(uint(len(l.states)+more))); err != nil {
		return err
	}
	for i := range int32(len(l.states)) {
		if !l.states[i].dominated {
			*l.slot(l.vector(i)) = i + 1
		}
		if err := m.Tick(int(i)); err != nil {
			return err
		}
	}
	return nil
}

func (l *list) slot(vector []int64) *int32 {
	var hash uint64
	vector = vector[:l.keyed]
	for _, x := range vector {
		hash = model.Scramble(int64(hash) ^ x)
	}
	for i := hash >> 32; ; i++ {
		slot := &l.slots[i&uint64(len(l.slots)-1)]
		if *slot == 0 || slices.Equal(l.vector(*slot - 1)[:l.keyed], vector) {
			return slot
		}
	}
}

// add stores the next state unless another dominates it, and reports whether there is now one more.
// With the same vector, no less profit and no more cost, a state completes every
// solution that the other would, and no worse.
func (l *list) add(s state) (grew bool) {
	index, vector, grew := int32(len(l.states)), l.next(), true
	if l.slots != nil {
		slot := l.slot(vector)
		if *slot != 0 {
			twin, gain := &l.states[*slot-1], vector[l.width-1]-l.vector(*slot - 1)[l.width-1]
			s.load = s.load.least(twin.load) // whichever stays must do for both
			if gain <= 0 && twin.cost <= s.cost {
				twin.load = s.load
				return false
			} else if gain >= 0 && twin.cost >= s.cost {
				twin.dominated, grew = true, false
			}
		}
		*slot = index + 1
	}
	l.states, l.vectors, l.open = append(l.states, s), l.vectors[:len(l.vectors)+l.width], append(l.open, index)
	return grew
}

// count returns about how many states cost at most a threshold, from a sample.
func (l *list) count(threshold int64) (count int) {
	for i, stride := 1, len(l.states)/countedStates|1; i < len(l.states); i += stride {
		if s := &l.states[i]; !s.dominated && s.cost <= threshold {
			count += stride
		}
	}
	return count
}
