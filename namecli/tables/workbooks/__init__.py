"""Reads the cells of xlsx, ods and xls files as their sheets show them."""
