package tui

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"hookdojo/internal/course/interview"
	"hookdojo/internal/course/workspace"
	"hookdojo/internal/report"
	"hookdojo/quiz"
)

// RunReview asks the questions that are due.
func RunReview(ctx context.Context, config Config) error {
	return show(ctx, config, func(a *app) {
		a.loadProgress()
		a.stack = []screen{newReviewScreen(a.session)}
	})
}

func (s *session) now() time.Time {
	if s.Now == nil {
		return time.Now()
	}
	return s.Now()
}

// schedule records an answer in the review schedule.
func (s *session) schedule(id string, right bool) {
	now := s.now()
	s.record(func(p *workspace.Progress) { p.Schedule(id, right, now) })
}

// questionsOn parses each topic only once, since the map asks on every frame.
func (s *session) questionsOn(topic string) []quiz.Question {
	if s.bank == nil {
		s.bank = map[string][]quiz.Question{}
		for _, lesson := range s.Lessons {
			s.bank[lesson.Name] = s.Questions(lesson.Name)
		}
	}
	return s.bank[topic]
}

func (s *session) due() (due []quiz.Question, next int) {
	var all []quiz.Question
	for _, lesson := range s.Lessons {
		all = append(all, s.questionsOn(lesson.Name)...)
	}
	return s.progress.Review.Due(all, s.now())
}

// mastery is empty for a topic of which no question has been answered.
func (s *session) mastery(topic string) string {
	questions := s.questionsOn(topic)
	deck := s.progress.Review
	if !slices.ContainsFunc(questions, func(q quiz.Question) bool { _, answered := deck[q.ID]; return answered }) {
		return ""
	}
	text := fmt.Sprintf("mastered %d/%d", deck.Mastered(questions), len(questions))
	if due, _ := deck.Due(questions, s.now()); len(due) > 0 {
		text = fmt.Sprintf("%d due · %s", len(due), text)
	}
	return s.theme.Faint.Render(text) + " "
}

func (s *session) practiceHelp() []binding {
	review := "review"
	if due, _ := s.due(); len(due) > 0 {
		review = fmt.Sprintf("review (%d due)", len(due))
	}
	return []binding{{"v", review}, {"d", "drills"}, {"i", "interview"}, {"c", "cheat sheet"}}
}

// practise opens what one of the keys of practiceHelp stands for.
func (s *session) practise(key string) tea.Cmd {
	switch key {
	case "v":
		return s.nav.detour(newReviewScreen(s))
	case "d":
		return s.nav.detour(newDrillsScreen(s))
	case "i":
		return s.nav.detour(newInterviewScreen(s, InterviewOptions{Minutes: interview.Short, Seed: interview.NewSeed()}))
	}
	return s.nav.detour(newCheatScreen(s))
}

// A round asks questions that are no lesson's quiz. What follows the last is up to its owner.
type round struct{ *quizScreen }

func newRound(s *session, questions []quiz.Question, onAnswer func(id string, right bool)) round {
	q := &quizScreen{session: s, questions: questions, right: map[string]bool{}, onAnswer: onAnswer}
	q.pager = newPager(q.draw)
	q.advance()
	return round{q}
}

func (r round) done() bool { return r.current == nil }

// reviewScreen asks the questions that are due, then says when more will be.
type reviewScreen struct {
	round
	width int
}

func newReviewScreen(s *session) *reviewScreen {
	due, _ := s.due()
	return &reviewScreen{round: newRound(s, due, s.schedule)}
}

func (r *reviewScreen) update(msg tea.Msg) tea.Cmd {
	if !r.done() {
		return r.round.update(msg)
	}
	if key, ok := msg.(tea.KeyPressMsg); ok && key.String() == "r" && len(r.help()) > 0 {
		*r = *newReviewScreen(r.session)
	}
	return nil
}

func (r *reviewScreen) layout(width, height int) {
	r.width = width
	r.round.layout(width, height)
}

func (r *reviewScreen) view() string {
	if !r.done() {
		return r.round.view()
	}
	due, next := r.due()
	text := report.ReviewOutlook(len(due), next)
	if len(r.questions) > 0 {
		text = fmt.Sprintf("%d of %d right.\n\n%s", r.score(), len(r.questions), text)
	}
	return "\n" + strings.Join(wrap(" ", text, r.width, lipgloss.Style{}), "\n")
}

func (r *reviewScreen) title() (left, right string) {
	if r.done() {
		return "Review", ""
	}
	_, right = r.round.title()
	return "Review · " + r.current.Topic, right
}

func (r *reviewScreen) help() []binding {
	if !r.done() {
		return r.round.help()
	}
	if due, _ := r.due(); len(due) > 0 {
		return []binding{{"r", "ask those again"}}
	}
	return nil
}
