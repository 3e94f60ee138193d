package hosttest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/cell"
)

// A shell is a running sqlite3, fed one statement at a time.
type shell struct {
	input  io.Writer
	output *bufio.Reader
	// complaints follows the file that takes the shell's standard error. Unlike
	// a pipe, a file can be read to its present end.
	complaints io.Reader
}

// endMark is printed after each statement. No line of JSON looks like it.
const endMark = "end-of-answer"

func (h Host) openShell(tb testing.TB, path string) func(string) (Result, error) {
	tb.Helper()
	command := exec.Command(h.Shell, "-batch", "-init", os.DevNull, path)
	s, err := startShell(tb, command)
	if err == nil {
		_, err = s.query(fmt.Sprintf(".load '%s'\n.mode json", Library(tb)))
	}
	if err != nil {
		tb.Fatal(err)
	}
	return s.query
}

func startShell(tb testing.TB, command *exec.Cmd) (*shell, error) {
	log, err := os.Create(filepath.Join(tb.TempDir(), "stderr"))
	if err != nil {
		return nil, err
	}
	defer log.Close()
	command.Stderr = log
	complaints, err := os.Open(log.Name())
	if err != nil {
		return nil, err
	}
	tb.Cleanup(func() { complaints.Close() })
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, command.Start()); err != nil {
		return nil, err
	}
	tb.Cleanup(func() {
		input.Close()
		// The status is 1 if any statement failed. Anything else is a crash.
		if err := command.Wait(); err != nil && command.ProcessState.ExitCode() != 1 {
			tb.Errorf("the shell ended with %v", err)
		}
	})
	return &shell{input, bufio.NewReader(output), complaints}, nil
}

func (s *shell) query(statement string) (Result, error) {
	if _, err := fmt.Fprintf(s.input, "%s\n.print %s\n", statement, endMark); err != nil {
		return Result{}, err
	}
	answer, readErr := s.readAnswer()
	complaint, err := io.ReadAll(s.complaints)
	if len(complaint) > 0 {
		err = errors.New(string(bytes.TrimSpace(complaint)))
	}
	if err := errors.Join(readErr, err); err != nil {
		return Result{}, err
	}
	return parseRows(answer)
}

// readAnswer returns all that comes before the end mark.
func (s *shell) readAnswer() (answer []byte, err error) {
	for {
		line, err := s.output.ReadBytes('\n')
		if err != nil {
			return nil, fmt.Errorf("the shell has gone: %w", err)
		}
		if bytes.HasSuffix(bytes.TrimSpace(line), []byte(endMark)) {
			return answer, nil
		}
		answer = append(answer, line...)
	}
}

// parseRows reads an array of objects by tokens, which keeps the order of the
// columns and any that share a name.
func parseRows(answer []byte) (Result, error) {
	decoder := json.NewDecoder(bytes.NewReader(answer))
	decoder.UseNumber()
	var result Result
	var pairs []cell.Value
	for {
		token, err := decoder.Token()
		switch {
		case errors.Is(err, io.EOF):
			return result, nil
		case err != nil:
			return Result{}, fmt.Errorf("%w in %q", err, answer)
		case token == json.Delim('}'):
			var row []cell.Value
			result.Columns = nil
			for pair := range slices.Chunk(pairs, 2) {
				result.Columns, row = append(result.Columns, pair[0].String()), append(row, pair[1])
			}
			result.Rows, pairs = append(result.Rows, row), nil
		default:
			if _, isBracket := token.(json.Delim); !isBracket {
				pairs = append(pairs, toValue(token))
			}
		}
	}
}

func toValue(token json.Token) cell.Value {
	switch token := token.(type) {
	case string:
		return cell.OfString(token)
	case json.Number:
		if whole, err := token.Int64(); err == nil {
			return cell.OfInt(whole)
		}
		fraction, _ := token.Float64() // out of range means infinite, as it should
		return cell.OfFloat(fraction)
	default:
		return cell.Value{}
	}
}
