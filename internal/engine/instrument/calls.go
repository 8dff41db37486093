package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// calleeOf returns "json.Unmarshal" for that function, "copy" for a built-in one, and ".Scan" for an imported method. For the learner's own it returns "".
func (p *program) calleeOf(call *ast.CallExpr) string {
	switch fun := call.Fun.(type) {
	case *ast.Ident:
		if p.isBuiltIn(call) {
			return fun.Name
		}
	case *ast.SelectorExpr:
		switch {
		case p.info.Uses[fun.Sel] != nil:
		case p.isOfPackage(call):
			return lastName(fun.X) + "." + fun.Sel.Name
		default:
			return "." + fun.Sel.Name
		}
	}
	return ""
}

func (p *program) isBuiltIn(call *ast.CallExpr) bool {
	name, _ := call.Fun.(*ast.Ident)
	_, ok := p.info.Uses[name].(*types.Builtin)
	return ok
}

func (p *program) isOfPackage(call *ast.CallExpr) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	_, isName := selector.X.(*ast.Ident)
	return isName && p.variable(selector.X) == nil
}

// filledArgument reports whether parent is a call that writes through arg, and names the function of package watch that marks it.
func (p *program) filledArgument(arg ast.Expr, parent ast.Node) (mark string, filled bool) {
	call, ok := parent.(*ast.CallExpr)
	if !ok {
		return "", false
	}
	at := slices.Index(call.Args, arg)
	switch p.calleeOf(call) {
	case "fmt.Fprint", "fmt.Fprintf", "fmt.Fprintln", "io.WriteString", "io.Copy", "io.CopyN":
		return "Feeds", at == 0
	case "copy", "delete", "clear", ".Read", "rand.Read", "hex.Encode", "hex.Decode", "maps.Copy", "maps.DeleteFunc":
		return "Writes", at == 0
	case "json.Unmarshal", "io.ReadFull":
		return "Writes", at == 1
	case ".Scan", ".Decode":
		_, isAddress := arg.(*ast.UnaryExpr)
		return "Writes", isAddress
	}
	return "", false
}

// readsItsArguments is true of the calls that look through a map or a slice at once.
func (p *program) readsItsArguments(call *ast.CallExpr) bool {
	pkg, name, _ := strings.Cut(p.calleeOf(call), ".")
	return slices.Contains([]string{"bytes", "fmt", "hex", "json", "log", "maps", "slices", "sort", "strings"}, pkg) && !strings.HasPrefix(name, "New") && !p.iteratesLater(call) && name != "All"
}

func (p *program) iteratesLater(call *ast.CallExpr) bool {
	callee := p.calleeOf(call)
	return len(call.Args) == 1 && (callee == "maps.Keys" || callee == "maps.Values" || callee == "slices.Values")
}

func (p *program) loadsAtomically(call *ast.CallExpr) bool {
	callee := p.calleeOf(call)
	return p.hasAtomics && callee == ".Load" && len(call.Args) == 0 || strings.HasPrefix(callee, "atomic.Load")
}

// copiesReceiver reports whether a method is declared on the value that its receiver is, or points to.
func (p *program) copiesReceiver(selector *ast.SelectorExpr) bool {
	method, ok := p.info.Uses[selector.Sel].(*types.Func)
	if !ok || method.Signature().Recv() == nil {
		return false
	}
	declared := method.Signature().Recv().Type()
	given := p.info.TypeOf(selector.X)
	if pointer, ok := given.(*types.Pointer); ok {
		given = pointer.Elem()
	}
	return is[*types.Struct](declared.Underlying()) && given != nil && types.Identical(declared, given) && !p.info.Types[selector.X].IsType()
}

// mayWait reports whether evaluating node can order this goroutine after another.
func (p *program) mayWait(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.UnaryExpr:
		return n.Op == token.ARROW
	case *ast.SendStmt, *ast.SelectStmt, *ast.RangeStmt:
		return true
	case *ast.CallExpr:
		_, toSlice := n.Fun.(*ast.ArrayType)
		return !toSlice && !p.info.Types[n.Fun].IsType() && !p.isBuiltIn(n) && !p.onlyComputes(n)
	}
	return false
}

// onlyComputes is true of calls such as strconv.Itoa(n) and time.Now().Unix().
func (p *program) onlyComputes(call *ast.CallExpr) bool {
	root := rootOf(call.Fun)
	if inner, ok := root.(*ast.CallExpr); ok {
		return p.onlyComputes(inner)
	}
	_, isImport := p.info.Uses[asName(root)].(*types.PkgName)
	return isImport && slices.Contains([]string{"base64", "bytes", "errors", "fmt", "hex", "math", "strconv", "strings", "time"}, lastName(root))
}

func asName(e ast.Expr) *ast.Ident {
	name, _ := e.(*ast.Ident)
	return name
}

// waitsBeforeUse reports whether something that may wait comes between the mark on expr and its real use.
// In "return results, group.Wait()", Go loads results last.
func (p *program) waitsBeforeUse(expr ast.Expr, stack []ast.Node) bool {
	var whole ast.Node = expr
	for _, outer := range slices.Backward(stack) {
		switch n := outer.(type) {
		case *ast.AssignStmt, *ast.ReturnStmt, *ast.SendStmt, *ast.ValueSpec:
			return p.waitsAfter(n, expr)
		case *ast.BinaryExpr:
			if n.Op == token.LAND || n.Op == token.LOR {
				return p.waitsAfter(whole, expr)
			}
		case ast.Expr:
			if p.mayWait(n) {
				return p.waitsAfter(n, expr)
			}
		default:
			return p.waitsAfter(whole, expr)
		}
		whole = outer
	}
	return false
}

// waitsAfter reports whether a part of whole that comes after expr may wait.
func (p *program) waitsAfter(whole ast.Node, expr ast.Expr) bool {
	waits := false
	ast.Inspect(whole, func(node ast.Node) bool {
		if _, later := node.(*ast.FuncLit); later || node == nil || node.End() <= expr.End() {
			return false
		}
		waits = waits || node.Pos() >= expr.End() && p.mayWait(node)
		return !waits
	})
	return waits
}
