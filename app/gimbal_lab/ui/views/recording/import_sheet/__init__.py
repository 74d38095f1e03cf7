"""The import sheet: a mode of Your log in which the user says how a table is to be read.

`sheet.py` holds its state and obeys its commands. `layout.py` draws it.
"""
