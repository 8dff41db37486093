package checker

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
)

// An origin says how a value comes to hold an HMAC.
type origin int

const (
	notMAC   origin = iota
	passedIn        // through a parameter, so only for the callers that pass one
	computed
)

// A macFlow knows which of the learner's variables can hold an HMAC, or its
// text. It ignores the order of statements.
type macFlow struct {
	info      *types.Info
	variables map[types.Object]origin
	functions map[types.Object]*function
	exported  map[string]*function // by "package.Name", for calls between the learner's packages
	grew      bool
}

type function struct {
	kind    *ast.FuncType
	body    *ast.BlockStmt
	returns origin // of the first result
}

// emptyPackages stands in for all imports. The analysis needs only to tell the
// learner's own names apart, which takes no time and no toolchain.
type emptyPackages struct{}

func (emptyPackages) Import(importPath string) (*types.Package, error) {
	pkg := types.NewPackage(importPath, path.Base(importPath))
	pkg.MarkComplete()
	return pkg, nil
}

func traceMACs(fset *token.FileSet, files []*ast.File) *macFlow {
	f := &macFlow{
		info:      &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}},
		variables: map[types.Object]origin{}, functions: map[types.Object]*function{}, exported: map[string]*function{},
	}
	packages := map[string][]*ast.File{}
	for _, file := range files {
		dir := path.Dir(fset.File(file.Pos()).Name())
		packages[dir] = append(packages[dir], file)
	}
	for dir, members := range packages {
		config := types.Config{Importer: emptyPackages{}, Error: func(error) {}}
		_, _ = config.Check(dir, fset, members, f.info) // every use of an import is an error
		for _, file := range members {
			f.findFunctions(path.Base(dir), file)
		}
	}
	for f.grew = true; f.grew; {
		f.grew = false
		for _, file := range files {
			ast.Inspect(file, f.follow)
		}
		for _, fn := range f.functions {
			f.followReturns(fn)
		}
	}
	return f
}

func (f *macFlow) findFunctions(pkg string, file *ast.File) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			if object := f.info.Defs[n.Name]; object != nil && n.Body != nil {
				f.functions[object] = &function{kind: n.Type, body: n.Body}
				f.exported[pkg+"."+n.Name.Name] = f.functions[object]
			}
		case *ast.AssignStmt:
			if literal, ok := n.Rhs[0].(*ast.FuncLit); ok && f.objectOf(n.Lhs[0]) != nil {
				f.functions[f.objectOf(n.Lhs[0])] = &function{kind: literal.Type, body: literal.Body}
			}
		}
		return true
	})
}

func (f *macFlow) follow(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.AssignStmt:
		for i, value := range n.Rhs {
			f.mark(n.Lhs[i], f.originOf(value))
		}
	case *ast.ValueSpec:
		for i, value := range n.Values[:min(len(n.Values), len(n.Names))] {
			f.mark(n.Names[i], f.originOf(value))
		}
	case *ast.CallExpr:
		if fn := f.callee(n); fn != nil {
			var params []*ast.Ident
			for _, field := range fn.kind.Params.List {
				params = append(params, field.Names...)
			}
			for i, arg := range n.Args[:min(len(n.Args), len(params))] {
				f.mark(params[i], min(f.originOf(arg), passedIn))
			}
		} else if lastName(n.Fun) == "Encode" && len(n.Args) == 2 {
			f.mark(n.Args[0], f.originOf(n.Args[1]))
		}
	}
	return true
}

func (f *macFlow) followReturns(fn *function) {
	ast.Inspect(fn.body, func(node ast.Node) bool {
		if ret, ok := node.(*ast.ReturnStmt); ok && len(ret.Results) > 0 {
			if from := f.originOf(ret.Results[0]); from > fn.returns {
				fn.returns = from
				f.grew = true
			}
		}
		_, nested := node.(*ast.FuncLit)
		return !nested
	})
}

func (f *macFlow) mark(target ast.Expr, from origin) {
	if object := f.objectOf(target); object != nil && from > f.variables[object] {
		f.variables[object] = from
		f.grew = true
	}
}

func (f *macFlow) objectOf(e ast.Expr) types.Object {
	switch e := e.(type) {
	case *ast.Ident:
		return f.info.ObjectOf(e)
	case *ast.SelectorExpr:
		return f.info.ObjectOf(e.Sel)
	case *ast.SliceExpr:
		return f.objectOf(e.X)
	}
	return nil
}

func (f *macFlow) originOf(e ast.Expr) origin {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.originOf(e.X)
	case *ast.SliceExpr:
		return f.originOf(e.X)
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
	fromArgs := notMAC
	for _, arg := range call.Args {
		fromArgs = max(fromArgs, f.originOf(arg))
	}
	if fn := f.callee(call); fn != nil {
		if fn.returns == passedIn {
			return fromArgs
		}
		return fn.returns
	}
	_, isConversion := call.Fun.(*ast.ArrayType)
	switch name := lastName(call.Fun); {
	case f.qualifiedName(call.Fun) == "hmac.New":
		return computed
	case name == "Sum":
		if method, ok := call.Fun.(*ast.SelectorExpr); ok {
			return f.originOf(method.X)
		}
	case isConversion, slices.Contains([]string{"string", "append", "EncodeToString", "AppendEncode", "Sprintf", "Appendf", "ToLower", "ToUpper", "TrimSpace"}, name):
		return fromArgs
	}
	return notMAC
}

func (f *macFlow) callee(call *ast.CallExpr) *function {
	if fn := f.functions[f.objectOf(call.Fun)]; fn != nil {
		return fn
	}
	return f.exported[f.qualifiedName(call.Fun)]
}

// qualifiedName returns "bytes.Equal" for that function, whatever name it was imported under.
func (f *macFlow) qualifiedName(e ast.Expr) string {
	if selector, ok := e.(*ast.SelectorExpr); ok {
		if pkg, ok := f.objectOf(selector.X).(*types.PkgName); ok {
			importPath := pkg.Imported().Path()
			return importPath[strings.LastIndex(importPath, "/")+1:] + "." + selector.Sel.Name
		}
	}
	return ""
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

func (f *macFlow) isConstant(e ast.Expr) bool {
	switch f.objectOf(e).(type) {
	case *types.Const, *types.Nil:
		return true
	}
	_, isLiteral := e.(*ast.BasicLit)
	return isLiteral
}
