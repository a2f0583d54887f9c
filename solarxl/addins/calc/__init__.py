"""The extension for LibreOffice Calc. `component` and `menu` run inside LibreOffice."""
