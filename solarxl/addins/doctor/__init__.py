"""`solarxl doctor`: checks of each step between Python and a spreadsheet program."""
