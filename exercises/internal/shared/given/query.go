package given

import (
	"context"
	"database/sql"
)

// QueryAll returns a query's rows. For each, fields says where the columns go.
func QueryAll[Row any](ctx context.Context, db *sql.DB, fields func(*Row) []any, query string, args ...any) ([]Row, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	all := []Row{}
	for rows.Next() {
		var row Row
		if err := rows.Scan(fields(&row)...); err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, rows.Err()
}
