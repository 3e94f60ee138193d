package table

import (
	"slices"
	"strings"
)

// cutAtClose parts tokens at the end of a statement, or the first bracket that closes
// none among them.
func cutAtClose(all []string) (inside, after []string) {
	depth := 0
	for i, token := range all {
		switch token {
		case "(":
			depth++
		case ")", ";":
			if depth--; depth < 0 {
				return all[:i], all[i+1:]
			}
		}
	}
	return all, nil
}

// skip passes over a token, or over all that is in the brackets that it opens.
func skip(all []string) (after []string) {
	if after = all[1:]; all[0] == "(" {
		_, after = cutAtClose(after)
	}
	return after
}

func is(token string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(unquote(token), word) })
}

func has(all []string, word string) bool {
	return slices.ContainsFunc(all, func(token string) bool { return is(token, word) })
}

// tokens returns the words, quoted texts and marks of SQL, without its comments.
func tokens(sql string) (all []string) {
	// through returns the length of sql up to the end of the next mark.
	through := func(from int, mark string) int {
		before, _, _ := strings.Cut(sql[from:], mark)
		return min(from+len(before)+len(mark), len(sql))
	}
	for sql != "" {
		length, skip := 1, sql[0] <= ' '
		switch first := sql[:1]; {
		case strings.HasPrefix(sql, "--"):
			length, skip = through(2, "\n"), true
		case strings.HasPrefix(sql, "/*"):
			length, skip = through(2, "*/"), true
		case first == "[":
			length = through(1, "]")
		case first == "'" || first == `"` || first == "`":
			for length = 0; strings.HasPrefix(sql[length:], first); { // a doubled mark goes on
				length = through(length+1, first)
			}
		default:
			for isWordByte(sql[0]) && length < len(sql) && isWordByte(sql[length]) {
				length++
			}
		}
		if !skip {
			all = append(all, sql[:length])
		}
		sql = sql[length:]
	}
	return all
}

// isName reports whether a token is a word or a quoted name, and no number or parameter.
func isName(token string) bool {
	return token[0] > '9' && isWordByte(token[0]) || unquote(token) != token
}

func isWordByte(c byte) bool {
	return c|0x20-'a' < 26 || c-'0' < 10 || c == '_' || c == '$' || c >= 0x80
}
