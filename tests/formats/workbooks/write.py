"""Writes the workbooks beside it, with XlsxWriter."""
from datetime import date, datetime, time
from pathlib import Path

import xlsxwriter

for name, options in [("shop.xlsx", {}), ("shop-1904.xlsx", {"date_1904": True})]:
    with xlsxwriter.Workbook(Path(__file__).with_name(name), options) as book:
        day, moment, clock = (
            book.add_format({"num_format": text})
            for text in ["dd/mm/yyyy", "yyyy-mm-dd hh:mm:ss", "hh:mm"]
        )
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("Sales")
        sheet.write("B1", "Sales in January")
        sheet.write_row("B3", ["store", "zip", "qty", "price", "day", "at", "paid", "note", "total"])
        for row, cells in [(3, ["Oslo", "00501", 2, 1.5]), (5, [" Rome", "10", 3_000_000_000, 2])]:
            sheet.write_row(row, 1, cells)
            sheet.write_datetime(row, 5, date(2024, 1, row), day)
            sheet.write_datetime(row, 6, datetime(2024, 1, row, 9, 30, row), moment)
        sheet.write_row("H4", [True, 7])
        sheet.write_row("H6", [False, "n/a"])
        sheet.write_formula("J4", "=D4*E4", None, 3)
        sheet.write_formula("J6", "=1/0", None, "#DIV/0!")
        sheet = book.add_worksheet("Shifts")
        for row in range(2):
            sheet.write(row, 0, row + 1)
            sheet.write_datetime(row, 1, time(8 + row, 10), clock)
