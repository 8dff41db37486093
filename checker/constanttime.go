package checker

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"hookdojo/internal/engine/sandbox"
)

// ComparesInConstantTime finds a place where an HMAC is compared in a way that
// stops at the first difference. It looks for the wrong way and not for the
// right one, so a helper or an SDK that it cannot see through is no alarm.
func ComparesInConstantTime(fset *token.FileSet, files []*ast.File) *Violation {
	flow := traceMACs(fset, files)
	var found *Violation
	for _, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			if found != nil {
				return false
			}
			if how := flow.leakyComparison(node); how != "" {
				at := fset.PositionFor(node.Pos(), false)
				place := sandbox.Place{File: at.Filename, Line: at.Line}
				found = Violated("At %s the computed signature is compared with %s, which stops at the first byte that differs.", place, how).in(place)
			}
			return true
		})
	}
	return found
}

// leakyComparison names the way in which node compares a MAC, or returns "".
func (f *macFlow) leakyComparison(node ast.Node) string {
	switch n := node.(type) {
	case *ast.BinaryExpr:
		if isEquality(n) && f.oneIsMAC(n.X, n.Y) {
			return n.Op.String()
		}
	case *ast.CallExpr:
		name := f.qualifiedName(n.Fun)
		if slices.Contains([]string{
			"bytes.Equal", "bytes.Compare", "bytes.EqualFold", "bytes.Contains", "bytes.HasPrefix", "bytes.HasSuffix", "bytes.Index",
			"strings.Compare", "strings.EqualFold", "strings.Contains", "strings.HasPrefix", "strings.HasSuffix", "strings.Index",
			"slices.Equal", "slices.Compare", "slices.Contains", "slices.Index", "reflect.DeepEqual", "cmp.Compare",
			"slices.BinarySearch", "strings.Count", "strings.LastIndex", "strings.Cut", "strings.CutPrefix", "strings.CutSuffix", "bytes.CutPrefix", "bytes.CutSuffix",
		}, name) && len(n.Args) == 2 && f.oneIsMAC(n.Args[0], n.Args[1]) {
			return name
		}
		if method, ok := n.Fun.(*ast.SelectorExpr); ok && method.Sel.Name == "Cmp" && len(n.Args) == 1 && f.oneIsMAC(method.X, n.Args[0]) {
			return "Cmp"
		}
	case *ast.IndexExpr:
		// A map that is both filled and asked with computed signatures, as a cache is, holds nothing of a forger's.
		stored := append(keysOf(n.X), f.keys[f.objectOf(n.X)]...)
		if len(stored) > 0 && !slices.ContainsFunc(stored, func(key ast.Expr) bool { return !f.oneIsMAC(key, n.Index) }) {
			return "a map lookup"
		}
	case *ast.SwitchStmt:
		for _, clause := range n.Body.List {
			if n.Tag != nil && slices.ContainsFunc(clause.(*ast.CaseClause).List, func(e ast.Expr) bool { return f.oneIsMAC(n.Tag, e) }) {
				return "a switch"
			}
		}
	case *ast.IfStmt:
		for _, both := range [][]ast.Expr{indexedIn(n.Cond), slicedIn(n.Cond)} {
			if len(both) == 2 && leavesEarly(n.Body) && f.oneIsMAC(both[0], both[1]) {
				return "a loop"
			}
		}
	}
	return ""
}

func isEquality(e *ast.BinaryExpr) bool { return e.Op == token.EQL || e.Op == token.NEQ }

// oneIsMAC is false for two MACs, since comparing the HMACs of two values is a
// sound way to hide timing, and for a MAC and a constant, such as "" or nil.
func (f *macFlow) oneIsMAC(a, b ast.Expr) bool {
	if f.isConstant(a) || f.isConstant(b) {
		return false
	}
	return (f.originOf(a) != notMAC) != (f.originOf(b) != notMAC)
}

// indexedIn returns the x of each x[i] in e, for one i that is not a literal.
func indexedIn(e ast.Expr) (indexed []ast.Expr) {
	position := ""
	for node := range ast.Preorder(e) {
		if call, ok := node.(*ast.CallExpr); ok && lastName(call.Fun) != "ConstantTimeByteEq" {
			return nil // whole MACs may be compared in there
		}
		if index, ok := node.(*ast.IndexExpr); ok {
			if _, fixed := index.Index.(*ast.BasicLit); !fixed && (len(indexed) == 0 || types.ExprString(index.Index) == position) {
				position = types.ExprString(index.Index)
				indexed = append(indexed, index.X)
			}
		}
	}
	return indexed
}

// slicedIn returns x and y if e is !f(x[i:…], y[i:…]), which compares them piece by piece.
func slicedIn(e ast.Expr) []ast.Expr {
	not, ok := e.(*ast.UnaryExpr)
	if !ok {
		return nil
	}
	call, ok := not.X.(*ast.CallExpr)
	if !ok {
		return nil
	}
	var sliced []ast.Expr
	for _, arg := range call.Args {
		if piece, ok := arg.(*ast.SliceExpr); ok && piece.High != nil {
			if _, moves := piece.Low.(*ast.Ident); moves {
				sliced = append(sliced, piece.X)
			}
		}
	}
	return sliced
}

func leavesEarly(block *ast.BlockStmt) bool {
	return slices.ContainsFunc(block.List, func(s ast.Stmt) bool {
		switch s.(type) {
		case *ast.ReturnStmt, *ast.BranchStmt:
			return true
		}
		return false
	})
}
