package pointfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	number = regexp.MustCompile(`^[-+−]?(\d+[.,]?\d*|[.,]\d+)([eE][-+−]?\d+)?$`)
	// grouped has separators between its thousands, as 1,234.5 or 1 000.
	grouped = regexp.MustCompile(`^[-+−]?\d{1,3}([.,'’ \x{a0}\x{202f}]\d{2,3})+([.,]\d+)?$`)
	// doubtful is a number such as 1,250, whose mark is a decimal one in some countries and separates thousands in others.
	doubtful = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)

	toGo = strings.NewReplacer(",", ".", "−", "-")
)

func isNumber(cell string) bool { return number.MatchString(cell) }

// numbers reads those of one file, which must all have the same decimal mark.
type numbers struct {
	usualMark byte // needs no proof that it is the decimal one

	mark      byte // of the first number that has one
	first     string
	firstLine int
	proven    bool // some number shows that the mark is a decimal one
}

// read gives an error as the rest of a sentence about the cell.
func (n *numbers) read(cell string, line int) (float64, error) {
	switch {
	case isNumber(cell):
	case grouped.MatchString(cell):
		return 0, errors.New("which has separators between its thousands; format the column without them")
	case strings.HasSuffix(cell, "%"):
		return 0, errors.New("which is a percentage; format the column as plain numbers, such as 0.05 for 5%")
	case strings.HasPrefix(cell, "["):
		return 0, errors.New("which is a list; give each option a column, such as quality_1 and quality_2")
	default:
		return 0, errors.New("which is no number; every column must be a parameter, with a number in each row")
	}
	if at := strings.IndexAny(cell, ".,"); at >= 0 {
		if n.mark == 0 {
			n.mark, n.first, n.firstLine = cell[at], cell, line
		} else if n.mark != cell[at] {
			return 0, fmt.Errorf("but line %d has %.40q; write all decimals with a point or all with a comma, "+
				"and no separators between thousands", n.firstLine, n.first)
		}
		n.proven = n.proven || n.mark == n.usualMark || !doubtful.MatchString(cell)
	}
	value, err := strconv.ParseFloat(toGo.Replace(cell), 64)
	if err != nil {
		return 0, errors.New("which is too large; a number must be below 1e308")
	}
	return value, nil
}

// checkMark refuses a file in which every mark may as well separate thousands.
func (n *numbers) checkMark() error {
	if n.mark == 0 || n.proven {
		return nil
	}
	return fmt.Errorf("line %d: %q may be a decimal or have a separator between its thousands; write %s0 for the one, "+
		"or %s for the other", n.firstLine, n.first, n.first, strings.Replace(n.first, string(n.mark), "", 1))
}
