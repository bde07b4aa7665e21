"""What the formats share to read a table, in the order that a file passes through it.

Opening   `containers` (text, `workbook` or `parquet`) gives a `table`; of text, by its `delimiter`, `header` and
          `header_rows`, and its `delimited` rows. `reshape` turns one that lies the other way
Roles     `proposals` come from the catalog, `providers` and names (`vocabulary`, `unit_names`, `time_roles`,
          `sensors`). `roles`, `wind_roles` and `wide` test them against the `evidence` of the values
Cells     `cells` (by `numerals`) and `dates` (by `stamps`) turn text into speeds, ids and times
Rows      `rows` corrects and dates them and lists the `bad_rows`; `observations` and `by_station` sort them
Records   `station_records` (with `misreadings`, `small_gusts` and `layout`), `tower_records`, `sample_records` and
          `exponent_records`
"""
