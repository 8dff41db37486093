// Package similar finds handlers that are alike beyond what the course gives
// everyone, through renaming, comments and reordering.
//
// A handler becomes a set of phrases: every run of a few tokens in one
// declaration, with the names that its author chose taken out.
package similar

import (
	"hash/fnv"
	"maps"
	"slices"
	"strings"
)

const (
	phraseLength = 8
	maxPhrases   = 20_000 // of one handler, which is many times what any needs
)

type phrase uint64

// A span is where a phrase first stands.
type span struct{ file, from, to int }

// A Work is one student's own part of one exercise.
type Work struct {
	// EarlierEditions are the hashes of other texts that count as identical to this one.
	EarlierEditions []uint64

	author, team string
	names        []string // of its files
	texts        []string
	phrases      map[phrase]span
	comments     map[string]bool
	whole        uint64 // a hash of its text, without the spacing
}

// A Baseline is the code that is given to everyone.
type Baseline struct{ given Work }

// NewBaseline takes whole files, and fragments.
func NewBaseline(code []string) Baseline {
	return Baseline{Baseline{}.read(code)}
}

// Read returns what is in files and not in the baseline. Works of one team are never matched.
func (b Baseline) Read(author, team string, files map[string][]byte) Work {
	names := slices.Sorted(maps.Keys(files))
	var texts []string
	for _, name := range names {
		texts = append(texts, string(files[name]))
	}
	w := b.read(texts)
	w.author = author
	w.team = team
	w.names = names
	if len(w.phrases) > maxPhrases {
		for _, p := range slices.Sorted(maps.Keys(w.phrases))[maxPhrases:] {
			delete(w.phrases, p)
		}
	}
	return w
}

func (b Baseline) read(texts []string) Work {
	w := Work{texts: texts, phrases: map[phrase]span{}, comments: map[string]bool{}}
	whole := fnv.New64a()
	for file, text := range texts {
		whole.Write([]byte(strings.Join(strings.Fields(text), "")))
		tokens, comments := scan(text)
		for _, comment := range comments {
			if !b.given.comments[comment] {
				w.comments[comment] = true
			}
		}
		for _, words := range wordsOf(tokens) {
			for end := phraseLength; end <= len(words); end++ {
				run := words[end-phraseLength : end]
				p := phraseOf(run)
				_, isGiven := b.given.phrases[p]
				if _, seen := w.phrases[p]; !seen && !isGiven {
					w.phrases[p] = span{file, run[0].line, run[len(run)-1].line}
				}
			}
		}
	}
	w.whole = whole.Sum64()
	return w
}

func phraseOf(words []word) phrase {
	hash := fnv.New64a()
	for _, w := range words {
		hash.Write([]byte(w.text + " "))
	}
	return phrase(hash.Sum64())
}
