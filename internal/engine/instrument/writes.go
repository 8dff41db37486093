package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// markWrites marks the targets of a statement once it is done. In x = <-done, a mark before the receive would be a false alarm.
func (e *editor) markWrites(statement ast.Stmt, targets []ast.Expr, stack []ast.Node) {
	var marks []string
	for _, target := range targets {
		if mark := e.markOfWrite(ast.Unparen(target)); mark != "" && !movesWithAnother(target, targets) {
			marks = append(marks, mark)
		}
	}
	if len(marks) == 0 {
		return
	}
	after := fmt.Sprintf("; if %s.On { %s }", watch, strings.Join(marks, "; "))
	switch parent := stack[len(stack)-1].(type) {
	case *ast.BlockStmt, *ast.CaseClause, *ast.LabeledStmt:
		e.wrap(statement, "", after)
	case *ast.CommClause:
		if parent.Comm != statement {
			e.wrap(statement, "", after)
		}
	default: // the header of an if, a switch or a for has room for only one statement
		if !needsItsScope(statement) {
			e.wrap(statement, "func() { ", after+" }()")
		}
	}
}

func (e *editor) markOfWrite(target ast.Expr) string {
	if index, ok := target.(*ast.IndexExpr); ok && e.reachOf(target) == nowhere && isRepeatable(index.X) {
		return fmt.Sprintf("%s.WroteKey(%s, %s)", watch, types.ExprString(index.X), e.site(target.Pos(), index.X))
	}
	if e.reachOf(target) != shared || !isRepeatable(target) {
		return ""
	}
	return fmt.Sprintf("%s.Wrote(&%s, %s)", watch, types.ExprString(target), e.site(target.Pos(), target))
}

// movesWithAnother reports whether the statement changes where target is, as xs[i], i = x, i+1 does.
func movesWithAnother(target ast.Expr, targets []ast.Expr) bool {
	for node := range ast.Preorder(target) {
		part, ok := node.(ast.Expr)
		if ok && part != target && slices.ContainsFunc(targets, func(other ast.Expr) bool { return types.ExprString(other) == types.ExprString(part) }) {
			return true
		}
	}
	return false
}

// needsItsScope reports whether a statement would mean something else inside a function literal.
func needsItsScope(statement ast.Stmt) bool {
	if assignment, ok := statement.(*ast.AssignStmt); ok && assignment.Tok == token.DEFINE {
		return true
	}
	for node := range ast.Preorder(statement) {
		if name, ok := node.(*ast.Ident); ok && name.Name == "recover" {
			return true
		}
	}
	return false
}
