package similar

import (
	"go/scanner"
	"go/token"
	"go/types"
	"regexp"
	"strings"
)

// A word is a token with whatever a copyist would change taken out of it.
type word struct {
	text string
	line int
}

type rawToken struct {
	kind token.Token
	text string
	line int
}

// scan is lenient, since code that does not compile can be a copy too.
func scan(src string) (tokens []rawToken, comments []string) {
	file := token.NewFileSet().AddFile("", -1, len(src))
	var s scanner.Scanner
	s.Init(file, []byte(src), nil, scanner.ScanComments)
	for {
		switch at, kind, text := s.Scan(); kind {
		case token.EOF:
			return tokens, comments
		case token.COMMENT:
			comments = append(comments, strings.Join(strings.Fields(text), " "))
		default:
			tokens = append(tokens, rawToken{kind, text, file.PositionFor(at, false).Line})
		}
	}
}

// declarations splits tokens at the top level, so that their order does not matter. It leaves out the package clause and the imports.
func declarations(tokens []rawToken) (all [][]rawToken) {
	depth, start := 0, 0
	for i, t := range tokens {
		switch t.kind {
		case token.LBRACE, token.LPAREN:
			depth++
		case token.RBRACE, token.RPAREN:
			depth--
		}
		if (t.kind != token.SEMICOLON || depth > 0) && i < len(tokens)-1 {
			continue
		}
		declaration := tokens[start : i+1]
		start = i + 1
		if first := declaration[0].kind; first != token.PACKAGE && first != token.IMPORT {
			all = append(all, declaration)
		}
	}
	return all
}

// wordsOf returns the words of each declaration. Of names it keeps only those that the author cannot choose.
func wordsOf(tokens []rawToken) (all [][]word) {
	for _, part := range declarations(tokens) {
		var words []word
		for i, t := range part {
			selected := i > 0 && part[i-1].kind == token.PERIOD
			selects := i+1 < len(part) && part[i+1].kind == token.PERIOD
			switch {
			case t.kind == token.SEMICOLON, t.kind == token.COMMA, t.kind == token.PERIOD:
			case t.kind == token.STRING:
				for _, text := range wordsInString(t.text) {
					words = append(words, word{text, t.line})
				}
			case t.kind == token.IDENT && (selected && token.IsExported(t.text) || types.Universe.Lookup(t.text) != nil):
				words = append(words, word{t.text, t.line})
			case t.kind == token.IDENT && selects: // what is selected says enough
			case t.kind == token.IDENT:
				words = append(words, word{"name", t.line})
			case t.kind.IsLiteral():
				words = append(words, word{t.text, t.line})
			default:
				words = append(words, word{t.kind.String(), t.line})
			}
		}
		all = append(all, words)
	}
	return all
}

var (
	startsSQL  = regexp.MustCompile(`(?i)^.\s*(SELECT|INSERT|UPDATE|DELETE|CREATE|REPLACE|WITH)\s`)
	sqlWord    = regexp.MustCompile(`\w+|[^\w\s,]`)
	sqlComment = regexp.MustCompile(`--.*`)
	sqlKeyword = regexp.MustCompile(`^(SELECT|INSERT|UPDATE|DELETE|CREATE|TABLE|INDEX|INTO|VALUES|FROM|WHERE|SET|AND|OR|NOT|NULL|ON|CONFLICT|DO|NOTHING|IGNORE|ORDER|BY|LIMIT|RETURNING|PRIMARY|KEY|UNIQUE|DEFAULT|TEXT|INTEGER|IF|EXISTS|JOIN|\d+|\W)$`)
)

// wordsInString gives the shape of SQL. Any other text may have been reworded.
func wordsInString(literal string) []string {
	if !startsSQL.MatchString(literal) {
		return []string{"text"}
	}
	words := sqlWord.FindAllString(strings.ToUpper(sqlComment.ReplaceAllString(literal[1:len(literal)-1], "")), -1)
	for i, w := range words {
		if !sqlKeyword.MatchString(w) {
			words[i] = "name"
		}
	}
	return words
}
