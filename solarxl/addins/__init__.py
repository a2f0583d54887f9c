"""The worksheet functions and the menu, installed in Excel and in LibreOffice.

Installed add-ins start or import `buttons`, `menu`, `server`, `udfs_1904` and `worker`, so those
keep their names.
"""

# The doctor prints one of these before each check. The menu and the installers read them back.
OK, FAILED, NOTE = "ok", "FAILED", "note"
