package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A program is what is known of the learner's code as a whole.
type program struct {
	info *types.Info
	// reachable are the local variables that another goroutine could get at, and used those that are ever read.
	reachable, used map[*types.Var]bool
	// written are the names of the variables and fields that may change. To read any other is safe.
	written             map[string]bool
	hasGoto, hasAtomics bool
}

func survey(info *types.Info, files []*ast.File) *program {
	p := &program{info: info, reachable: map[*types.Var]bool{}, used: map[*types.Var]bool{}, written: map[string]bool{}}
	for _, file := range files {
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			p.note(node, stack)
			return true
		})
	}
	return p
}

func (p *program) note(node ast.Node, stack []ast.Node) {
	switch n := node.(type) {
	case *ast.Ident:
		p.noteUse(n, stack)
	case *ast.AssignStmt:
		for _, target := range n.Lhs {
			if name, ok := target.(*ast.Ident); !ok || p.info.Defs[name] == nil {
				p.noteWrite(target)
			}
		}
	case *ast.IncDecStmt:
		p.noteWrite(n.X)
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			p.noteWrite(n.X)
			if _, filled := p.filledArgument(n, stack[len(stack)-1]); !filled {
				p.noteAddress(n.X)
			}
		}
	case *ast.SliceExpr:
		if is[*types.Array](p.typeOf(n.X)) {
			p.noteWrite(n.X)
			p.noteAddress(n.X)
		}
	case *ast.SelectorExpr:
		if _, method := p.info.Uses[n.Sel].(*types.Func); method && !is[*types.Pointer](p.typeOf(n.X)) {
			p.noteAddress(n.X)
		}
	case *ast.ImportSpec:
		p.hasAtomics = p.hasAtomics || n.Path.Value == `"sync/atomic"`
	case *ast.BranchStmt:
		p.hasGoto = p.hasGoto || n.Tok == token.GOTO
	}
}

func (p *program) noteUse(name *ast.Ident, stack []ast.Node) {
	v, ok := p.info.Uses[name].(*types.Var)
	if !ok {
		return
	}
	if assignment, ok := stack[len(stack)-1].(*ast.AssignStmt); !ok || assignment.Tok != token.ASSIGN && assignment.Tok != token.DEFINE || !slices.Contains(assignment.Lhs, ast.Expr(name)) {
		p.used[v] = true
	}
	for _, outer := range stack {
		if literal, ok := outer.(*ast.FuncLit); ok && v.Pos() < literal.Pos() {
			p.reachable[v] = true
		}
	}
}

func (p *program) noteWrite(target ast.Expr) {
	switch t := ast.Unparen(target).(type) {
	case *ast.Ident:
		p.written[t.Name] = true
	case *ast.SelectorExpr:
		p.written[t.Sel.Name] = true
	case *ast.IndexExpr:
		if is[*types.Array](p.typeOf(t.X)) {
			p.noteWrite(t.X)
		}
	}
	if fields, ok := p.typeOf(target).(*types.Struct); ok {
		for field := range fields.Fields() {
			p.written[field.Name()] = true
		}
	}
}

func (p *program) noteAddress(e ast.Expr) {
	if v := p.variable(rootOf(e)); v != nil {
		p.reachable[v] = true
	}
}
