package tui

import (
	"context"
	"errors"

	tea "charm.land/bubbletea/v2"

	"hookdojo/internal/course/workspace"
	"hookdojo/internal/tui/theme"
	"hookdojo/quiz"
)

// A session is the state that all screens share.
type session struct {
	Config
	nav      navigator
	ctx      context.Context
	work     crew // background work to wait for on exit
	theme    theme.Theme
	steps    []step
	progress workspace.Progress
	saver    saver
	bank     map[string][]quiz.Question // by topic; see questionsOn

	warming *warming // nil outside the course

	notice  string // shown above the help bar until the next key
	unsaved bool   // saving has failed once: the screens trust memory, and do not warn again
}

// loadProgress reads the progress of the workspace, if there is one.
func (s *session) loadProgress() {
	if s.Workspace == nil {
		return
	}
	var err error
	if s.progress, err = s.Workspace.Progress(); err != nil {
		s.notice = err.Error()
	}
}

// record changes the learner's progress. While it cannot be saved, it builds up
// in memory, so that the course still works in a read-only workspace.
//
// change runs now, and again later on another goroutine, so it must not read or
// write a screen's fields: copy what it needs first.
func (s *session) record(change func(*workspace.Progress)) {
	change(&s.progress)
	if w := s.Workspace; w != nil && s.saver.add(change) {
		s.work.Go(func() { s.saver.drain(s.ctx, w) })
	}
}

// awaitSave is a command that waits for news from the saver.
func (s *session) awaitSave() tea.Msg {
	select {
	case <-s.saver.news:
		return progressSaved{}
	case <-s.ctx.Done():
		return nil
	}
}

// collectSave takes up what other copies of hookdojo have saved meanwhile.
func (s *session) collectSave() {
	switch stored, err := s.saver.collect(); {
	case errors.Is(err, workspace.ErrBusy):
		s.notice = "Another hookdojo holds this workspace's lock. Your progress is saved as soon as it lets go."
	case s.unsaved:
	case err != nil:
		s.notice = err.Error()
		s.unsaved = true
	case stored != nil:
		s.progress = *stored
	}
}
