// Package instrument adds calls of package watch to the learner's source: beside
// each access to memory that goroutines may share, and in each loop. Every line keeps its number.
//
// Imports are not loaded, so their types are unknown here. Where that leaves a
// doubt, watch settles it as the program runs, or the access goes unmarked.
package instrument

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strconv"

	"hookdojo/internal/base/words"
	"hookdojo/internal/engine/guest"
)

// watch is the name under which that package is imported.
const watch = "hookdojoWatch"

// Files returns the new text of each file that has something to mark. Text has the old, by the files' names in fset.
func Files(fset *token.FileSet, files []*ast.File, text map[string][]byte) map[string][]byte {
	program := survey(typeCheck(fset, files), files)
	changed := map[string][]byte{}
	for _, file := range files {
		e := &editor{program: program, file: fset.File(file.Pos())}
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool { return e.visit(node, stack) })
		if len(e.insertions) > 0 {
			e.wrap(file.Name, "", fmt.Sprintf("; import %s %q", watch, path.Join(guest.Module, guest.Private, "watch")))
			changed[e.file.Name()] = e.apply(text[e.file.Name()])
		}
	}
	return changed
}

// ownPackages imports the learner's own packages, and no other.
type ownPackages struct {
	fset    *token.FileSet
	info    *types.Info
	files   map[string][]*ast.File // by import path
	checked map[string]*types.Package
}

func (o ownPackages) Import(importPath string) (*types.Package, error) {
	if files := o.files[importPath]; files != nil {
		delete(o.files, importPath) // which also ends a cycle
		config := types.Config{Importer: o, Error: func(error) {}}
		o.checked[importPath], _ = config.Check(importPath, o.fset, files, o.info) // each other import is an error
	}
	if o.checked[importPath] == nil {
		return nil, errors.New("not loaded")
	}
	return o.checked[importPath], nil
}

func typeCheck(fset *token.FileSet, files []*ast.File) *types.Info {
	o := ownPackages{fset: fset, files: map[string][]*ast.File{}, checked: map[string]*types.Package{}, info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	var importPaths []string
	for _, file := range files {
		importPath := path.Join(guest.Module, path.Dir(fset.File(file.Pos()).Name()))
		o.files[importPath] = append(o.files[importPath], file)
		importPaths = append(importPaths, importPath)
	}
	for _, importPath := range importPaths {
		_, _ = o.Import(importPath) // it is only the info that is wanted
	}
	return o.info
}

// An editor gathers what is to be inserted in one file.
type editor struct {
	*program
	file       *token.File
	insertions []insertion
}

type insertion struct {
	offset int
	rank   int // among those at one offset
	text   string
}

// wrap puts text around a node. What is wrapped earlier ends up further out.
func (e *editor) wrap(node ast.Node, before, after string) {
	e.wrapRange(node.Pos(), node.End(), before, after)
}

func (e *editor) wrapRange(from, to token.Pos, before, after string) {
	rank := len(e.insertions) + 1
	e.insertions = append(e.insertions, insertion{e.file.Offset(from), rank, before}, insertion{e.file.Offset(to), -rank, after})
}

func (e *editor) apply(text []byte) []byte {
	slices.SortFunc(e.insertions, func(a, b insertion) int { return cmp.Or(a.offset-b.offset, a.rank-b.rank) })
	var edited []byte
	copied := 0
	for _, in := range e.insertions {
		edited = append(append(edited, text[copied:in.offset]...), in.text...)
		copied = in.offset
	}
	return append(edited, text[copied:]...)
}

// site returns the Go literal that names a line, and a variable on it.
func (e *editor) site(at token.Pos, variable ast.Expr) string {
	name := ""
	if variable != nil {
		name = words.Clip(types.ExprString(variable), 60)
	}
	return strconv.Quote(fmt.Sprintf("%s:%d\t%s", e.file.Name(), e.file.PositionFor(at, false).Line, name))
}

func (e *editor) visit(node ast.Node, stack []ast.Node) bool {
	switch n := node.(type) {
	case *ast.GenDecl:
		return n.Tok == token.VAR
	case *ast.ArrayType, *ast.FuncType, *ast.StructType: // a length must stay constant
		return false
	case *ast.AssignStmt:
		e.markWrites(n, n.Lhs, stack)
	case *ast.IncDecStmt:
		e.markWrites(n, []ast.Expr{n.X}, stack)
	case *ast.ForStmt:
		e.countTurns(n, stack)
	case ast.Expr:
		e.markUse(n, stack)
	}
	return true
}

// countTurns gives a loop a counter of its own, in a block around it and its label.
func (e *editor) countTurns(loop *ast.ForStmt, stack []ast.Node) {
	var whole ast.Node = loop
	if label, ok := stack[len(stack)-1].(*ast.LabeledStmt); ok {
		if e.hasGoto { // which could not jump into the block
			return
		}
		whole = label
	}
	e.wrap(whole, "{ var hookdojoTurns int64; ", " }")
	e.wrapRange(loop.Body.Lbrace, loop.Body.Lbrace+1, "", fmt.Sprintf("%s.Turn(&hookdojoTurns, %s);", watch, e.site(loop.Pos(), nil)))
}
