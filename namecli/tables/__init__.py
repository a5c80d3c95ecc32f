"""Reading and writing tables, for every command."""
