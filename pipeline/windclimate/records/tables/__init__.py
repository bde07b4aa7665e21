"""What the formats share to read a table, in the order that a file passes through it.

Opening   `containers` (text, `workbook` or `parquet`) gives a `table`; of text, from its `header` and `delimited` rows
Roles     `roles`, `time_roles` and `sensors` say which column holds what, by the `vocabulary`
Cells     `cells` (by `numerals`) and `dates` (by `stamps`) turn text into speeds, ids and times
Rows      `rows` corrects and dates them, and `by_station` sorts them
Records   `station_records` (checked by `misreadings`), `tower_records`, `sample_records` and `exponent_records`
"""
