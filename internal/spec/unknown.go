package spec

import (
	"fmt"
	"slices"
	"strings"

	"waggle/internal/lib/spelling"
	"waggle/internal/model"
)

// parameterMeant returns the parameter of any model that a key names or hints at, if there is one.
func parameterMeant(key string) string {
	if key == model.QuorumShare || key == model.QuorumAfter || key == OptionsName {
		return key
	}
	for _, m := range model.Models {
		for _, name := range []string{key, aliases[strings.ToLower(key)]} {
			if _, ok := m.Parameter(name); ok {
				return name
			}
		}
	}
	return ""
}

// whyUnknown explains a key that is no misspelling, but is misplaced or foreign to the model.
func (s *Spec) whyUnknown(key string) string {
	stem := strings.TrimSuffix(strings.TrimRight(key, "0123456789"), "_")
	own, isOwn := s.Model.Parameter(stem)
	meant := parameterMeant(stem)
	_, meantIsOwn := s.Model.Parameter(meant)
	switch alias := aliases[strings.ToLower(key)]; {
	case s.noOptions && (stem == model.QuorumShare || stem == model.QuorumAfter):
		return "is for options, and " + noQuorum + ". A parameter of your own needs another name"
	case key == OptionsName:
		return fmt.Sprintf(`cannot change the %d options that quality lists; write quality as one expression in i, `+
			`such as "if(i == 1, 10, 9)"`, s.Options)
	case isOwn && !own.PerOption && s.isTyped() && stem != model.SwarmSize && stem != model.QuorumAfter:
		return fmt.Sprintf("is in no expression; for a value by option, write %s[i] in the model", stem)
	case isOwn && !own.PerOption:
		return fmt.Sprintf("is the same for all options; write %q", stem)
	case isOwn && strings.HasPrefix(key, stem+"_"):
		return fmt.Sprintf("names no option; they count from 1 to %d", s.Options)
	case s.space != nil && spaceHasNumber(key):
		return fmt.Sprintf(`is in no expression; to give it to the space, write "%s": "%[1]s" there`, key)
	case slices.Contains(topKeys, key):
		return "belongs at the top level of the spec, and cannot be varied"
	case isResponseParameter(key):
		return `belongs to a response, or under "vary"`
	case isResponseParameter(alias) && !s.isTyped():
		return fmt.Sprintf(`is an unknown key; did you mean %q, in a response or under "vary"?`, alias)
	case s.isTyped() && !meantIsOwn:
		return s.whyUnused(key)
	case meant != "" && !meantIsOwn:
		return fmt.Sprintf("is not a parameter of the model %s, which has %s",
			s.Model.Name, strings.Join(s.parameterNames()[:len(s.Model.Parameters)], ", "))
	}
	return ""
}

// whyUnused explains a parameter of a typed model that no expression names.
func (s *Spec) whyUnused(key string) string {
	stem, _ := model.SplitOption(key)
	if why := model.WhyNoName(key); why != "" {
		return why
	} else if s.typed.draft.Declares(stem) {
		return fmt.Sprintf(`%s is a state or a definition; to set it from here, write a parameter into its expression`, stem)
	}
	candidates := append(s.parameterNames(), model.QuorumShare, model.QuorumAfter)
	for _, mention := range s.typed.mentions {
		candidates = append(candidates, mention.Name)
	}
	if nearest := spelling.Nearest(key, candidates); nearest == key {
		return "is used by the model, so it needs a value"
	} else if nearest != "" {
		return fmt.Sprintf("is in no expression; did you mean %q?", nearest)
	}
	return "is in no expression; use it in the model, or remove it"
}
