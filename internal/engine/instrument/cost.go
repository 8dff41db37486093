package instrument

import (
	"go/ast"
	"go/token"
)

const mostGrowth = 1 << 15

// MayBeCostly reports whether type-checking the files could take exponential time or memory, as
// when each of 40 types holds two of the one before. [Files] cannot be stopped once it has begun.
func MayBeCostly(files []*ast.File) bool {
	declared := map[string]bool{}
	var definitions []ast.Node
	doubling := false
	growth := 1
	for _, file := range files {
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			switch n := node.(type) {
			case *ast.Field:
				if _, inline := n.Type.(*ast.StructType); inline && len(n.Names) > 1 { // as in a, b struct{ ... }, which can nest
					growth = min(growth*len(n.Names), mostGrowth)
				}
			case *ast.FuncType:
				doubling = doubling || n.Results != nil && doubles(n.TypeParams, n.Results)
			case *ast.TypeSpec:
				doubling = doubling || doubles(n.TypeParams, n.Type)
				declared[n.Name.Name] = true
				definitions = append(definitions, n.Type)
			case *ast.ValueSpec:
				if group, ok := stack[len(stack)-1].(*ast.GenDecl); ok && group.Tok == token.CONST {
					for _, name := range n.Names {
						declared[name.Name] = true
					}
					for _, value := range n.Values {
						definitions = append(definitions, value)
					}
				}
			}
			return true
		})
	}
	for _, definition := range definitions {
		growth = min(growth*max(copiesIn(definition, declared), 1), mostGrowth)
	}
	return doubling || growth == mostGrowth
}

// doubles reports whether something generic is made of more than one of its parameters, and so grows each time that it is applied to itself.
func doubles(parameters *ast.FieldList, made ast.Node) bool {
	if parameters == nil {
		return false
	}
	names := map[string]bool{}
	for _, field := range parameters.List {
		for _, name := range field.Names {
			names[name.Name] = true
		}
	}
	return copiesIn(made, names) > 1
}

// copiesIn counts the uses of declared names. In "a, b T" there are two.
func copiesIn(root ast.Node, declared map[string]bool) (copies int) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Field:
			copies += max(len(n.Names), 1) * copiesIn(n.Type, declared)
			return false
		case *ast.Ident:
			if declared[n.Name] {
				copies++
			}
		}
		return true
	})
	return min(copies, mostGrowth)
}
