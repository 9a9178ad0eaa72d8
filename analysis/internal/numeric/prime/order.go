package prime

import "riglint/analysis/internal/numeric/sparse"

// fillReducingOrder orders the columns so that the factor of A'WA stays sparse.
func fillReducingOrder(rows []Row, columns int) []int {
	rowsAt := make([][]int, columns)
	for r, row := range rows {
		for _, e := range row {
			rowsAt[e.Index] = append(rowsAt[e.Index], r)
		}
	}
	neighbours := make([][]int32, columns)
	metFrom := make([]int, columns)
	for column := range columns {
		metFrom[column] = column + 1
		for _, r := range rowsAt[column] {
			for _, e := range rows[r] {
				if metFrom[e.Index] != column+1 {
					metFrom[e.Index] = column + 1
					neighbours[column] = append(neighbours[column], int32(e.Index))
				}
			}
		}
	}
	order := make([]int, columns)
	for k, column := range sparse.Order(neighbours) {
		order[k] = int(column)
	}
	return order
}
