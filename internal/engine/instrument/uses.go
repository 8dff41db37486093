package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// markUse marks what evaluating an expression touches. The marks further out come first.
func (e *editor) markUse(expr ast.Expr, stack []ast.Node) {
	if call, ok := expr.(*ast.CallExpr); ok {
		e.markCall(call, stack)
		return
	}
	if _, inParentheses := stack[len(stack)-1].(*ast.ParenExpr); inParentheses && e.reachOf(expr) != nowhere {
		return // it is marked together with them
	}
	isRead := e.isRead(expr, stack) && e.reachOf(expr) == shared && e.mayChange(ast.Unparen(expr))
	contents := e.useOfContents(expr, stack)
	method, isReceiver := e.importedMethodOf(expr, stack)
	if !isRead && contents == "" && !isReceiver || e.waitsBeforeUse(expr, stack) {
		return
	}
	site := e.site(expr.Pos(), expr)
	if contents != "" {
		e.wrap(expr, watch+"."+contents+"(", ", "+site+")")
	}
	if isReceiver {
		e.wrap(expr, "(*"+watch+".Calls(&", fmt.Sprintf(", %q, %s))", method, site))
	}
	if isRead {
		e.wrap(expr, "(*"+watch+".Read(&", ", "+site+"))")
	}
}

// isRead reports whether the whole value of expr is loaded, and not only its address or a part.
func (e *editor) isRead(expr ast.Expr, stack []ast.Node) bool {
	t := e.typeOf(expr)
	switch parent := stack[len(stack)-1].(type) {
	case *ast.SelectorExpr:
		_, isReceiver := e.importedMethodOf(expr, stack)
		return parent.X == expr && (is[*types.Pointer](t) || is[*types.Interface](t) || isReceiver && t == nil || e.copiesReceiver(parent))
	case *ast.IndexExpr:
		return parent.X != expr || t != nil && !is[*types.Array](t)
	case *ast.SliceExpr:
		return parent.X != expr || t != nil && !is[*types.Array](t)
	case *ast.UnaryExpr:
		return parent.Op != token.AND
	case *ast.KeyValueExpr:
		return parent.Value == expr
	case *ast.RangeStmt:
		return parent.X == expr && !is[*types.Array](t)
	case *ast.CallExpr:
		if selector, ok := expr.(*ast.SelectorExpr); ok && parent.Fun == expr {
			return e.variable(selector.Sel) != nil
		}
		return !is[*types.Array](t) || !e.isBuiltIn(parent)
	}
	return !isTarget(expr, stack[len(stack)-1])
}

func isTarget(expr ast.Expr, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		return slices.Contains(parent.Lhs, expr)
	case *ast.IncDecStmt:
		return true
	}
	return false
}

// useOfContents names the function of package watch for what is done to the insides of expr, or returns "".
func (e *editor) useOfContents(expr ast.Expr, stack []ast.Node) string {
	isMap, isSlice := is[*types.Map](e.typeOf(expr)), is[*types.Slice](e.typeOf(expr))
	switch parent := stack[len(stack)-1].(type) {
	case *ast.SelectorExpr:
		if parent.X == expr && is[*types.Pointer](e.typeOf(expr)) && e.copiesReceiver(parent) {
			return "Reads"
		}
	case *ast.IndexExpr:
		if isMap && parent.X == expr && !isTarget(parent, stack[len(stack)-2]) {
			return "Reads"
		}
	case *ast.RangeStmt:
		// A loop that waits for something may do so before it comes to a later element.
		if parent.X == expr && (isMap || isSlice && parent.Value != nil && !e.waitsAfter(parent.Body, expr)) {
			return "Reads"
		}
	case *ast.CallExpr:
		if parent.Fun != expr && e.isValue(expr) && !isPutOff(stack[len(stack)-2]) {
			return e.useOfArgument(expr, parent, stack[len(stack)-2])
		}
	}
	return ""
}

// isValue is true of what is surely one value, and may lead to shared memory.
func (e *editor) isValue(expr ast.Expr) bool {
	switch root := rootOf(expr).(type) {
	case *ast.CompositeLit:
		return true
	case *ast.CallExpr:
		t := e.typeOf(root)
		return t != nil && !is[*types.Tuple](t) && !is[*types.Basic](t) || e.calleeOf(root) == ".Bytes"
	default:
		return e.variable(root) != nil
	}
}

func (e *editor) useOfArgument(arg ast.Expr, call *ast.CallExpr, around ast.Node) string {
	if mark, filled := e.filledArgument(arg, call); filled {
		return mark
	}
	isMap, isSlice := is[*types.Map](e.typeOf(arg)), is[*types.Slice](e.typeOf(arg))
	_, usedAtOnce := around.(*ast.SelectorExpr)
	switch callee := e.calleeOf(call); {
	case callee == ".Encode" && len(call.Args) == 1, strings.HasPrefix(callee, "json.Marshal") && call.Args[0] == arg:
		return "Encodes"
	case callee == "json.NewEncoder" && usedAtOnce:
		return "Feeds"
	case callee == ".Write" && len(call.Args) == 1, callee == "len" && isMap, (isMap || isSlice) && e.readsItsArguments(call):
		return "Reads"
	}
	return ""
}

// markCall marks what a call returns.
func (e *editor) markCall(call *ast.CallExpr, stack []ast.Node) {
	if isPutOff(stack[len(stack)-1]) {
		return
	}
	if contents := e.useOfContents(call, stack); contents != "" && !e.waitsBeforeUse(call, stack) {
		e.wrap(call, watch+"."+contents+"(", ", "+e.site(call.Pos(), call)+")")
	}
	switch {
	case e.loadsAtomically(call):
		e.wrap(call, watch+".Loaded(", ")")
	case e.iteratesLater(call) && isRepeatable(call.Args[0]):
		e.wrap(call, fmt.Sprintf("%s.Iterates(%s, ", watch, types.ExprString(call.Args[0])), ", "+e.site(call.Pos(), call.Args[0])+")")
	default:
		e.markAppend(call)
	}
}

// importedMethodOf returns the method that is called on expr, unless it is one of the learner's.
func (e *editor) importedMethodOf(expr ast.Expr, stack []ast.Node) (method string, ok bool) {
	selector, ok := stack[len(stack)-1].(*ast.SelectorExpr)
	if !ok || selector.X != expr || e.reachOf(expr) == nowhere {
		return "", false
	}
	call, ok := stack[len(stack)-2].(*ast.CallExpr)
	isOwn := e.info.Uses[selector.Sel] != nil && !is[*types.Interface](e.typeOf(expr))
	return selector.Sel.Name, ok && call.Fun == selector && !isOwn && !isPutOff(stack[len(stack)-3])
}

func isPutOff(statement ast.Node) bool {
	switch statement.(type) {
	case *ast.GoStmt, *ast.DeferStmt:
		return true
	}
	return false
}

// markAppend marks the spare room of a slice, which all that append to it share.
func (e *editor) markAppend(call *ast.CallExpr) {
	appends := lastName(call.Fun) == "append" && e.isBuiltIn(call)
	if len(call.Args) == 0 || !appends && (lastName(call.Fun) != "Sum" || len(call.Args) > 1) {
		return
	}
	slice := call.Args[0]
	if part, ok := slice.(*ast.SliceExpr); ok {
		slice = part.X
	} else if !appends {
		return
	}
	returnsBytes := appends || e.info.TypeOf(call) == nil && !e.isOfPackage(call)
	if returnsBytes && e.reachOf(slice) == shared && isRepeatable(call.Args[0]) {
		e.wrap(call, fmt.Sprintf("%s.Appended(len(%s), ", watch, types.ExprString(call.Args[0])), ", "+e.site(call.Pos(), slice)+")")
	}
}
