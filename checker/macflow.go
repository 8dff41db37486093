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
	exported  map[string]*function        // by "package.Name", for calls between the learner's packages
	keys      map[types.Object][]ast.Expr // that are stored in each map
	grew      bool
}

type function struct {
	kind    *ast.FuncType
	body    *ast.BlockStmt
	returns map[int]origin // of each result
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
		keys: map[types.Object][]ast.Expr{},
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
				f.functions[object] = &function{kind: n.Type, body: n.Body, returns: map[int]origin{}}
				f.exported[pkg+"."+n.Name.Name] = f.functions[object]
			}
		case *ast.AssignStmt:
			if literal, ok := n.Rhs[0].(*ast.FuncLit); ok && f.objectOf(n.Lhs[0]) != nil {
				f.functions[f.objectOf(n.Lhs[0])] = &function{kind: literal.Type, body: literal.Body, returns: map[int]origin{}}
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
			if index, ok := n.Lhs[i].(*ast.IndexExpr); ok {
				f.noteKey(index.X, index.Index)
			}
			for _, key := range keysOf(value) {
				f.noteKey(n.Lhs[i], key)
			}
		}
		if call, ok := n.Rhs[0].(*ast.CallExpr); ok && len(n.Lhs) > len(n.Rhs) {
			f.followResults(n.Lhs, call)
		}
	case *ast.ValueSpec:
		for i, value := range n.Values[:min(len(n.Values), len(n.Names))] {
			f.mark(n.Names[i], f.originOf(value))
		}
	case *ast.KeyValueExpr:
		if field, ok := f.objectOf(n.Key).(*types.Var); ok && field.IsField() {
			f.mark(n.Key, f.originOf(n.Value))
		}
	case *ast.RangeStmt:
		if n.Value != nil && f.isList(n.X) {
			f.mark(n.Value, f.originOf(n.X))
		}
	case *ast.CallExpr:
		f.followCall(n)
	}
	return true
}

// followResults marks the second and later results of a call to one of the learner's functions.
func (f *macFlow) followResults(targets []ast.Expr, call *ast.CallExpr) {
	if fn := f.callee(call); fn != nil {
		for i, target := range targets {
			f.mark(target, f.resultOf(fn, i, call))
		}
	}
}

// followCall marks the parameters of the learner's functions, and whatever the standard library's write into.
func (f *macFlow) followCall(call *ast.CallExpr) {
	if fn := f.callee(call); fn != nil {
		params := namesIn(fn.kind.Params)
		for i, arg := range call.Args[:min(len(call.Args), len(params))] {
			f.mark(params[i], min(f.originOf(arg), passedIn))
		}
		return
	}
	method, _ := call.Fun.(*ast.SelectorExpr)
	switch name := lastName(call.Fun); {
	case (name == "Encode" || name == "copy") && len(call.Args) == 2:
		f.mark(call.Args[0], f.originOf(call.Args[1]))
	case name == "Sum" && method != nil && len(call.Args) == 1:
		if _, intoBuffer := call.Args[0].(*ast.SliceExpr); intoBuffer {
			f.mark(call.Args[0], f.originOf(method.X))
		}
	}
}

func namesIn(fields *ast.FieldList) (names []*ast.Ident) {
	if fields != nil {
		for _, field := range fields.List {
			names = append(names, field.Names...)
		}
	}
	return names
}

// noteKey records a key that is stored in a map.
func (f *macFlow) noteKey(table, key ast.Expr) {
	if object := f.objectOf(table); object != nil && f.isMap(table) && !slices.Contains(f.keys[object], key) {
		f.keys[object] = append(f.keys[object], key)
	}
}

// keysOf returns the keys of e, if it is a map literal.
func keysOf(e ast.Expr) (keys []ast.Expr) {
	literal, ok := e.(*ast.CompositeLit)
	if !ok {
		return nil
	}
	if _, isMap := literal.Type.(*ast.MapType); isMap {
		for _, element := range literal.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok {
				keys = append(keys, pair.Key)
			}
		}
	}
	return keys
}

func (f *macFlow) isMap(e ast.Expr) bool {
	_, ok := f.underlying(e).(*types.Map)
	return ok
}

// isList reports whether the elements of e are whole values, and not the bytes of one.
func (f *macFlow) isList(e ast.Expr) bool {
	list, ok := f.underlying(e).(*types.Slice)
	return ok && !types.Identical(list.Elem(), types.Typ[types.Byte])
}

func (f *macFlow) underlying(e ast.Expr) types.Type {
	if object := f.objectOf(e); object != nil {
		return object.Type().Underlying()
	}
	return nil
}

func (f *macFlow) followReturns(fn *function) {
	note := func(i int, result ast.Expr) {
		if from := f.originOf(result); from > fn.returns[i] {
			fn.returns[i] = from
			f.grew = true
		}
	}
	ast.Inspect(fn.body, func(node ast.Node) bool {
		if ret, ok := node.(*ast.ReturnStmt); ok {
			for i, result := range ret.Results {
				note(i, result)
			}
			for i, named := range namesIn(fn.kind.Results) {
				if len(ret.Results) == 0 {
					note(i, named)
				}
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
