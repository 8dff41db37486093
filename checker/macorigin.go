package checker

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

func (f *macFlow) originOf(e ast.Expr) origin {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.originOf(e.X)
	case *ast.SliceExpr:
		return f.originOf(e.X)
	case *ast.StarExpr:
		return f.originOf(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return f.originOf(e.X)
		}
	case *ast.IndexExpr:
		if f.isList(e.X) {
			return f.originOf(e.X)
		}
	case *ast.CompositeLit:
		if _, isList := e.Type.(*ast.ArrayType); isList {
			return f.originOfAny(e.Elts)
		}
	case *ast.BinaryExpr:
		if e.Op == token.ADD {
			return max(f.originOf(e.X), f.originOf(e.Y))
		}
		return notMAC
	case *ast.CallExpr:
		return f.originOfResult(e)
	}
	return f.variables[f.objectOf(e)]
}

func (f *macFlow) originOfResult(call *ast.CallExpr) origin {
	if fn := f.callee(call); fn != nil {
		return f.resultOf(fn, 0, call)
	}
	method, _ := call.Fun.(*ast.SelectorExpr)
	switch name := lastName(call.Fun); {
	case f.qualifiedName(call.Fun) == "hmac.New":
		return computed
	case name == "Sum" && method != nil:
		return f.originOf(method.X)
	case f.isConversion(call), slices.Contains(respellers(), name):
		return f.originOfAny(call.Args)
	case strings.HasPrefix(name, "Trim") && len(call.Args) == 2:
		return f.originOf(call.Args[0])
	}
	return notMAC
}

// respellers give back what they are given, in another form.
func respellers() []string {
	return []string{
		"append", "EncodeToString", "AppendEncode", "DecodeString", "Sprint", "Sprintf", "Appendf",
		"ToLower", "ToUpper", "TrimSpace", "Clone", "Concat", "Join", "SetBytes",
	}
}

func (f *macFlow) isConversion(call *ast.CallExpr) bool {
	fun := ast.Unparen(call.Fun)
	if pointer, ok := fun.(*ast.StarExpr); ok {
		fun = pointer.X
	}
	_, toArray := fun.(*ast.ArrayType)
	_, toNamed := f.objectOf(fun).(*types.TypeName)
	return toArray || toNamed
}

func (f *macFlow) resultOf(fn *function, i int, call *ast.CallExpr) origin {
	if fn.returns[i] == passedIn {
		return f.originOfAny(call.Args)
	}
	return fn.returns[i]
}

func (f *macFlow) originOfAny(values []ast.Expr) origin {
	from := notMAC
	for _, value := range values {
		from = max(from, f.originOf(value))
	}
	return from
}
