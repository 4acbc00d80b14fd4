"""The reader of storey tables. Every number is used, explained, known not to matter, or doubted.

Its stages, in order:

1. Cells: `blocks` finds each header and `rows` the floors under it; `joining` unites the parts
   of a table.
2. Columns: `meaning` reads a header with the `vocabulary`; `choice` and `loads` pick the columns
   of each case.
3. Readings: `reading`, `levels`, `floors` and `case` turn them into design values in kN and m.
4. Account: `leftovers` explains or doubts the other columns, and `margins` the other rows.

`workbook` runs the stages over the sheets that `sheets` and `hidden` select.
"""
