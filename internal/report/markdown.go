package report

import (
	"fmt"
	"io"
	"strings"

	"hookdojo/checker"
	"hookdojo/internal/base/words"
)

// maxMarkdown suits a release's text as well as a step's summary, in bytes.
const maxMarkdown = 100_000

func writeMarkdown(w io.Writer, c Class) error {
	var parts []string
	if len(c.Submissions) == 1 {
		parts = submissionMarkdown(c, c.Submissions[0])
	} else {
		parts = classMarkdown(c)
	}
	const cut = "\nThe rest is left out. The html format has more.\n"
	var page strings.Builder
	for _, part := range parts {
		if page.Len()+len(part)+len(cut) >= maxMarkdown {
			page.WriteString(cut)
			break
		}
		page.WriteString(part + "\n")
	}
	_, err := io.WriteString(w, page.String())
	return err
}

// submissionMarkdown returns parts after any of which the page may end.
func submissionMarkdown(c Class, s Submission) []string {
	parts := []string{fmt.Sprintf("## hookdojo: %v\n\nSeed %d.\n", c.total(s), c.Seed)}
	if notes := Notes(s); len(notes) > 0 {
		parts = append(parts, codeBlock(strings.Join(Wrap(words.Clip(strings.Join(notes, "\n"), maxExplanation), defaultWidth), "\n"))+"\n")
	}
	parts = append(parts, "| | Exercise | Points |\n|---|---|--:|")
	for _, result := range s.Report.Exercises {
		parts = append(parts, fmt.Sprintf("| %s | %s | %v |", plainMark(result.Status), codeSpan(result.Name), c.tally(result)))
	}
	for _, result := range s.Report.Exercises {
		trouble := firstTrouble(result)
		if trouble == "" {
			continue
		}
		if result.Status != checker.Error {
			trouble = Text{}.Checks(result) + "\n\n" + trouble
		}
		parts = append(parts, "\n### "+codeSpan(result.Name)+"\n\n"+codeBlock(trouble))
	}
	return parts
}

func classMarkdown(c Class) []string {
	parts := []string{"## hookdojo\n\n" + c.summary() + "\n"}
	if stumbles := c.stumbles(textStumbles); len(stumbles) > 0 {
		parts = append(parts, "| Checks that most students fail | Students |\n|---|--:|")
		for _, s := range stumbles {
			parts = append(parts, fmt.Sprintf("| %s | %d |", codeSpan(s.Exercise+": "+s.ID), s.Students))
		}
	}
	parts = append(parts, "\n| | Student | Points | Notes |\n|---|---|--:|---|")
	for _, s := range c.Submissions {
		parts = append(parts, fmt.Sprintf("| %s | %s | %v | %s |", plainMark(s.status()), codeSpan(title(s)), c.total(s), codeSpan(strings.Join(Notes(s), " "))))
	}
	return parts
}

// codeSpan is safer than backslashes, which do not stop GitHub from linking an
// address or an @mention. The two characters that could end it are replaced.
func codeSpan(text string) string {
	text = strings.TrimSpace(strings.NewReplacer("`", "'", "|", "¦").Replace(words.Clip(oneLine(text), 300)))
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}

func codeBlock(clean string) string {
	fence := "```"
	for strings.Contains(clean, fence) {
		fence += fence
	}
	return fence + "text\n" + clean + "\n" + fence
}
