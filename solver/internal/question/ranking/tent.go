package ranking

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// A tent is Gomory's mixed-integer bound on what it loses to use up some room.
// Modulo the base's weight, moves must go that far forwards or the rest of the
// way backwards, at no less than the cheapest loss a unit in that direction.
// Where profits follow weights, this is most of what the optimum loses, and
// reduced costs alone would rule out nothing.
type tent struct {
	modulus             int64 // 0 for no bound
	forwards, backwards int64
}

// pitch returns the tent that is highest at this room. The slack's price is
// hopeless if there may be none.
func pitch(moves []move, modulus, room, slack int64) tent {
	t, peak := tent{modulus, min(slack, largest/modulus), largest / modulus}, wide.Mod64(room, modulus)
	for i := range moves {
		switch step, loss := wide.Mod64(moves[i].uses, modulus), moves[i].loss; {
		case step <= peak && loss < t.forwards*step:
			t.forwards = loss / step
		case step > peak && loss < t.backwards*(modulus-step):
			t.backwards = loss / (modulus - step)
		}
	}
	if t.forwards == 0 || t.backwards == 0 {
		return tent{}
	}
	return t
}

func (t tent) at(room int64) int64 {
	if t.modulus == 0 {
		return 0
	}
	room = wide.Mod64(room, t.modulus)
	return min(t.forwards*room, t.backwards*(t.modulus-room))
}
