"""The menu in Calc and the ribbon tab in Excel. Each click runs in a process of its own."""
