package kit

import (
	"go/ast"
	"go/types"
	"path"
	"strings"
)

// Mentions reports whether the code uses a name from a package whose import path begins with prefix.
func Mentions(files []*ast.File, prefix, name string) bool {
	for _, file := range files {
		for _, spec := range file.Imports {
			importPath := strings.Trim(spec.Path.Value, "\"`")
			local := path.Base(importPath)
			if spec.Name != nil {
				local = spec.Name.Name
			}
			if strings.HasPrefix(importPath, prefix) && uses(file, local+"."+name) {
				return true
			}
		}
	}
	return false
}

func uses(file *ast.File, qualified string) bool {
	for node := range ast.Preorder(file) {
		if selector, ok := node.(*ast.SelectorExpr); ok && types.ExprString(selector) == qualified {
			return true
		}
	}
	return false
}
