package instrument

import (
	"go/ast"
	"go/types"
)

func is[T types.Type](t types.Type) bool {
	_, ok := t.(T)
	return ok
}

// typeOf returns the underlying type of e, or nil if it is unknown.
func (p *program) typeOf(e ast.Expr) types.Type {
	t := p.info.TypeOf(e)
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v := p.variable(e); v != nil {
			t = v.Type()
		}
	case *ast.SelectorExpr:
		if v := p.variable(e.Sel); v != nil {
			t = v.Type()
		}
	}
	if t == nil || t.Underlying() == types.Typ[types.Invalid] {
		return nil
	}
	return t.Underlying()
}

// variable returns the variable or field that e names, or nil.
func (p *program) variable(e ast.Expr) *types.Var {
	name, _ := e.(*ast.Ident)
	v, _ := p.info.Uses[name].(*types.Var)
	return v
}

// rootOf returns the s of s.jobs[i].id.
func rootOf(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return rootOf(e.X)
	case *ast.SelectorExpr:
		return rootOf(e.X)
	case *ast.IndexExpr:
		return rootOf(e.X)
	case *ast.SliceExpr:
		return rootOf(e.X)
	case *ast.StarExpr:
		return rootOf(e.X)
	case *ast.UnaryExpr:
		return rootOf(e.X)
	}
	return e
}

// A reach says who can get at the memory that an expression stands for.
type reach int

const (
	nowhere reach = iota // it has no address
	private              // only the call that declares it
	shared
)

func (p *program) reachOf(e ast.Expr) reach {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return p.reachOf(e.X)
	case *ast.Ident:
		switch v := p.variable(e); {
		case v == nil || v.IsField():
			return nowhere
		case v.Kind() == types.PackageVar, p.reachable[v] && p.used[v]: // to mark an unused one would hide the compiler's complaint
			return shared
		}
		return private
	case *ast.SelectorExpr:
		return p.reachOfSelector(e)
	case *ast.IndexExpr:
		switch p.typeOf(e.X).(type) {
		case *types.Slice, *types.Pointer:
			return shared
		case *types.Array:
			return p.reachOf(e.X)
		}
	case *ast.StarExpr:
		if p.reachOf(e.X) != nowhere {
			return shared
		}
	}
	return nowhere
}

func (p *program) reachOfSelector(e *ast.SelectorExpr) reach {
	v := p.variable(e.Sel)
	switch base := p.reachOf(e.X); {
	case v == nil && p.info.Uses[e.Sel] != nil: // a method, a function or a type
		return nowhere
	case v != nil && (!v.IsField() || is[*types.Pointer](p.typeOf(e.X))):
		return shared
	case v == nil && base != nowhere: // an imported type, which may be a pointer
		return shared
	default:
		return base
	}
}

// mayChange reports whether some code could write what e reads.
func (p *program) mayChange(e ast.Expr) bool {
	if is[*types.Struct](p.typeOf(e)) {
		return true
	}
	switch e := e.(type) {
	case *ast.Ident:
		return p.written[e.Name]
	case *ast.SelectorExpr:
		isPart := p.variable(e.Sel) != nil && is[*types.Struct](p.typeOf(e.X))
		return p.written[e.Sel.Name] || isPart && p.written[lastName(e.X)]
	case *ast.IndexExpr:
		return !is[*types.Array](p.typeOf(e.X)) || p.mayChange(e.X)
	}
	return true
}

func lastName(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		return e.Sel.Name
	}
	return ""
}

// isRepeatable reports whether e can be written out and evaluated a second time.
func isRepeatable(e ast.Expr) bool {
	for node := range ast.Preorder(e) {
		switch n := node.(type) {
		case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.SliceExpr, *ast.StarExpr, *ast.ParenExpr, *ast.BinaryExpr:
		case *ast.BasicLit:
			if n.Value[0] == '`' { // it may span lines
				return false
			}
		case *ast.CallExpr:
			if lastName(n.Fun) != "len" {
				return false
			}
		default:
			return false
		}
	}
	return true
}
