"""Drives a real LibreOffice for the tests. It runs in the system's Python, which has `uno`.

Each line of input is a JSON list: the name of a method of Driver, and its arguments.
"""

import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

ERROR_NAMES = {503: "#NUM!", 519: "#VALUE!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Driver:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(600):
            try:
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.1)
        self.services = context.ServiceManager
        self.desktop = self.services.createInstance("com.sun.star.frame.Desktop")
        self.document = None

    def open(self, path=None, read_only=False):
        if self.document:
            self.document.close(True)
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        how = properties(Hidden=True, ReadOnly=read_only) if path else properties(Hidden=True)
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, how)

    def cells(self, address):
        sheet, _, address = address.rpartition("!")
        if sheet:
            return self.document.Sheets.getByName(sheet).getCellRangeByName(address)
        if self.document.NamedRanges.hasByName(address):
            return self.document.NamedRanges.getByName(address).getReferredCells()
        return self.document.Sheets.getByIndex(0).getCellRangeByName(address)

    def put(self, address, rows):
        """Values, with None for a blank."""
        area = self.cells(address)
        area.clearContents(1 | 2 | 4 | 16)
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                if isinstance(value, str):
                    area.getCellByPosition(x, y).String = value
                elif value is not None:
                    area.getCellByPosition(x, y).Value = value

    def type(self, address, text):
        """As if typed at the keyboard."""
        self.cells(address).FormulaLocal = text

    def type_array(self, address, text):
        self.cells(address).setArrayFormula(text)

    def fill(self, address, formulas):
        """A column of formulas, and the seconds that they take to calculate."""
        self.cells(address).setFormulaArray(tuple((formula,) for formula in formulas))
        start = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - start

    def formula(self, address):
        return self.cells(address).FormulaLocal

    def read(self, address):
        return self._values(self.cells(address))

    def _values(self, area):
        rows = [list(row) for row in area.getDataArray()]
        corner = area.RangeAddress
        for cell in area.queryFormulaCells(4).Cells:  # those whose result is an error
            x, y = (
                cell.CellAddress.Column - corner.StartColumn,
                cell.CellAddress.Row - corner.StartRow,
            )
            if code := cell.getError():
                rows[y][x] = ERROR_NAMES.get(code, f"#Err:{code}")
        return rows

    def sheets(self):
        found = {}
        for sheet in self.document.Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(False)
            end = cursor.RangeAddress
            area = sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)
            found[sheet.Name] = self._values(area)
        return found

    def recalculate(self):
        self.document.calculateAll()

    def is_modified(self):
        return self.document.isModified()

    def save(self, path):
        kind = "calc8" if path.endswith(".ods") else "Calc MS Excel 2007 XML"
        self.document.storeToURL(uno.systemPathToFileUrl(path), properties(FilterName=kind))

    def help(self, names):
        """What the function wizard shows."""
        listing = self.services.createInstance("com.sun.star.sheet.FunctionDescriptions")
        found = {}
        for name in names:
            entry = {item.Name: item.Value for item in listing.getByName(name)}
            found[name] = [
                entry["Description"],
                [[a.Name, a.Description] for a in entry.get("Arguments") or ()],
            ]
        return found

    def quit(self):
        if self.document:
            self.document.close(True)
        self.desktop.terminate()


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        try:
            answer = {"result": getattr(driver, name)(*arguments)}
        except Exception as error:
            answer = {"error": repr(error)}
        print(json.dumps(answer), flush=True)
