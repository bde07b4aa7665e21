"""What the formats share to read a table: its cells, its header, the roles of its columns, and its rows."""
