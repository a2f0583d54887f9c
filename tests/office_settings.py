"""Synthetic registry keys, laid out as Microsoft documents them: values by root and path."""

USER, MACHINE, CLASSES = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE", "HKEY_CLASSES_ROOT"
OWN, POLICY = r"Software\Microsoft\Office\16.0", r"Software\Policies\Microsoft\Office\16.0"
CLOUD = r"Software\Policies\Microsoft\Cloud\Office\16.0"
SECURITY, TRUSTED = r"\Excel\Security", r"\Excel\Security\Trusted Locations"
RULES = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
CHILDREN, WIN32 = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
CLASS_ID = "{00024500-0000-0000-C000-000000000046}"
STORE_EXCEL = "Microsoft.Office.Desktop.Excel_16051.14326.20238.0_x86__8wekyb3d8bbwe"
PACKAGES = r"Software\Classes\Local Settings\Software\Microsoft\Windows\CurrentVersion\AppModel"

EXCEL = {
    (CLASSES, r"Excel.Application\CLSID"): {"": CLASS_ID},
    (CLASSES, r"Excel.Application\CurVer"): {"": "Excel.Application.16"},
}
NO_MACROS = {(USER, OWN + SECURITY): {"VBAWarnings": 4}}


def app_control(state):
    policy = r"SYSTEM\CurrentControlSet\Control\CI\Policy"
    return {(MACHINE, policy): {"VerifiedAndReputablePolicyState": state}}


def disabled(file):
    item = b"\x01\0\0\0\x40\0\0\0\0\0\0\0" + f"c:\\xlstart\\{file}\0".encode("utf-16-le")
    return {(USER, OWN + r"\Excel\Resiliency\DisabledItems"): {"1F2A": item}}


def trusting(path, subfolders=0):
    return {(USER, OWN + TRUSTED + r"\Location1"): {"Path": path, "AllowSubFolders": subfolders}}


# The keys, the check that fails, and words of its finding or advice.
CASES = [
    ({(USER, rf"{PACKAGES}\Repository\Packages\{STORE_EXCEL}"): {}}, "Store Excel", "office.com"),
    (
        EXCEL | {(CLASSES, rf"CLSID\{CLASS_ID}\LocalServer32"): {"": r"C:\WindowsApps\EXCEL.EXE"}},
        "Store Excel",
        "office.com",
    ),
    ({(MACHINE, rf"SOFTWARE\{RULES}"): {CHILDREN: 1}}, "Microsoft Defender", "child processes"),
    ({(MACHINE, rf"SOFTWARE\Policies\{RULES}"): {WIN32: "6"}}, "Microsoft Defender", "Win32"),
    (
        {
            (MACHINE, r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"): {
                "ASRRules": f"{WIN32}=2|{CHILDREN}=1"
            }
        },
        "Microsoft Defender",
        "child processes",
    ),
    (disabled("solarxl.xlam"), "Disabled items", "Manage, choose Disabled Items"),
    ({(MACHINE, POLICY + r"\Common"): {"VBAOff": 1}}, "Excel macros", "VBA is turned off"),
    ({(USER, CLOUD + r"\Common"): {"vbaoff": 1}}, "Excel macros", "VBA is turned off"),
    ({(USER, OWN + SECURITY): {"DisableAllAddins": 1}}, "Excel macros", "add-ins are disabled"),
    (NO_MACROS | trusting(r"C:\elsewhere"), "Excel macros", "Trusted Locations"),
    (NO_MACROS | trusting("%APPDATA%"), "Excel macros", "Trusted Locations"),
    (
        NO_MACROS | {(USER, POLICY + TRUSTED): {"alllocationsdisabled": 1}},
        "Excel macros",
        "Trusted Locations",
    ),
]
HARMLESS = [
    {},
    disabled("other.xlam"),
    {(MACHINE, rf"SOFTWARE\{RULES}"): {CHILDREN: 2}},  # it only keeps a record
    {
        (MACHINE, rf"SOFTWARE\{RULES}"): {CHILDREN: 1},
        (MACHINE, rf"SOFTWARE\Policies\{RULES}"): {CHILDREN: "0"},
    },
    NO_MACROS | trusting("%APPDATA%\\Microsoft\\Excel\\XLSTART\\"),
    NO_MACROS | trusting("%APPDATA%", subfolders=1),
    EXCEL | {(USER, OWN.replace("16", "14") + SECURITY): {"DisableAllAddins": 1}},
]
