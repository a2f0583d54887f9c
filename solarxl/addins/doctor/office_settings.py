"""Settings of Windows and Office that keep the add-in from loading, or Python from starting."""

import ntpath
import sys
from collections.abc import Iterator
from pathlib import Path

from solarxl.addins import FAILED, NOTE, OK, registry
from solarxl.addins.doctor.results import Check
from solarxl.addins.registry import CLASSES, MACHINE, USER

_OFFICE_VERSIONS = ("14.0", "15.0", "16.0")  # 2010, 2013, and all since 2016
_TRUST_CENTER = "In Excel, go to File, Options, Trust Center, Trust Center Settings"
_IF_LOCKED = "If you cannot change that setting, ask your administrator."
_ASKING, _SIGNED_ONLY, _NO_MACROS = 2, 3, 4  # values of VBAWarnings

_PACKAGES = (
    r"Software\Classes\Local Settings\Software\Microsoft\Windows\CurrentVersion\AppModel"
    r"\Repository\Packages"
)
_RULES = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_MANAGED_RULES = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
# From Microsoft's "Attack surface reduction rules reference".
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child "
    "processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_BLOCKING = ("1", "6")  # block, and warn, which blocks until the user allows it


def has_excel() -> bool:
    return bool(registry.values(CLASSES, r"Excel.Application\CLSID")) or _is_store_excel()


def check_starting_python() -> Iterator[Check]:
    """The most common reasons why Excel cannot start Python."""
    if "windowsapps" in sys.base_prefix.lower():
        finding = "This Python is from the Microsoft Store, so Excel cannot connect to it."
        advice = "Double-click install.cmd, which uses a different Python."
        yield Check(FAILED, "Store Python", finding, advice)
    if _is_store_excel():
        finding = "Excel is from the Microsoft Store, so it cannot connect to Python."
        advice = "Install Office from your account at office.com instead, or use LibreOffice."
        yield Check(FAILED, "Store Excel", finding, advice)
    modes = _defender_modes()
    for rule, title in _DEFENDER_RULES.items():
        if modes.get(rule) in _BLOCKING:
            finding = f'The rule "{title}" is on, so Excel is not allowed to start Python.'
            advice = f"Ask your administrator for an exception to rule {rule}, or use LibreOffice."
            yield Check(FAILED, "Microsoft Defender", finding, advice)


def _is_store_excel() -> bool:
    packages = map(ntpath.basename, registry.subkeys(USER, _PACKAGES))
    if any(name.lower().startswith("microsoft.office.desktop.excel_") for name in packages):
        return True
    class_id = registry.values(CLASSES, r"Excel.Application\CLSID").get("")
    program = registry.values(CLASSES, rf"CLSID\{class_id}\LocalServer32").get("")
    return "windowsapps" in str(program).lower()


def _defender_modes() -> dict[str, str]:
    """The mode of each rule. A policy overrides what was set on this computer."""
    modes = registry.values(MACHINE, rf"SOFTWARE\{_RULES}")
    managed = str(registry.values(MACHINE, _MANAGED_RULES).get("asrrules", ""))
    for setting in managed.lower().split("|"):
        rule, _, mode = setting.partition("=")
        modes[rule] = mode
    modes |= registry.values(MACHINE, rf"SOFTWARE\Policies\{_RULES}")
    return {rule.strip("{}"): str(mode) for rule, mode in modes.items()}


def check_loading(addin: Path) -> list[Check]:
    """What stops the add-in when the user starts Excel, though a program could still open it."""
    found = [check for version in _versions() for check in _office_settings(version, addin)]
    return found or [Check(OK, "Excel security", "No setting stops the add-in from loading.")]


def _versions() -> list[str]:
    """The version of Office in use, since older ones leave their settings behind."""
    current = str(registry.values(CLASSES, r"Excel.Application\CurVer").get("", ""))
    in_use = current.rpartition(".")[2] + ".0"
    return [in_use] if in_use in _OFFICE_VERSIONS else list(_OFFICE_VERSIONS)


def _places(version: str, path: str) -> list[tuple[str, str]]:
    """Where Office keeps a setting: the user's own, then the policies that override it."""
    office = rf"Office\{version}\{path}"
    return [
        (USER, rf"Software\Microsoft\{office}"),
        (USER, rf"Software\Policies\Microsoft\{office}"),
        (MACHINE, rf"Software\Policies\Microsoft\{office}"),
        (USER, rf"Software\Policies\Microsoft\Cloud\{office}"),
    ]


def _settings(version: str, path: str) -> dict[str, object]:
    settings: dict[str, object] = {}
    for root, key in _places(version, path):
        settings |= registry.values(root, key)
    return settings


def _office_settings(version: str, addin: Path) -> Iterator[Check]:
    disabled = _settings(version, r"Excel\Resiliency\DisabledItems").values()
    name = addin.name.encode("utf-16-le")
    if any(isinstance(item, bytes) and name in item.lower() for item in disabled):
        advice = (
            "In Excel, go to File, Options, Add-ins. Next to Manage, choose Disabled Items and "
            f"click Go. Then enable {addin.name}."
        )
        yield Check(FAILED, "Disabled items", f"Excel has disabled {addin.name}.", advice)
    if _settings(version, "Common").get("vbaoff") == 1:
        advice = "Ask your administrator to allow VBA, or use LibreOffice."
        yield Check(FAILED, "Excel macros", "VBA is turned off for all of Office.", advice)
    security = _settings(version, r"Excel\Security")
    untick = f"{_TRUST_CENTER}, Add-ins. Untick that setting. {_IF_LOCKED}"
    if security.get("disablealladdins") == 1:
        yield Check(FAILED, "Excel macros", "All application add-ins are disabled.", untick)
    # Files in a trusted location pass the checks on macros.
    is_trusted = _is_trusted(version, addin.parent)
    state = NOTE if is_trusted else FAILED
    if security.get("requireaddinsig") == 1:
        yield Check(state, "Excel macros", "Add-ins must be signed, but solarxl is not.", untick)
    level = security.get("vbawarnings", _ASKING)
    trust = (
        f"{_TRUST_CENTER}, Trusted Locations. Make sure that trusted locations are not disabled, "
        f"and add {addin.parent}. {_IF_LOCKED}"
    )
    if level in (_SIGNED_ONLY, _NO_MACROS) and is_trusted:
        finding = "Unsigned macros are disabled, but XLSTART is trusted, so the add-in should load."
        yield Check(NOTE, "Excel macros", finding)
    elif level in (_SIGNED_ONLY, _NO_MACROS):
        finding = "Unsigned macros are disabled, and the XLSTART folder is not a trusted location."
        yield Check(FAILED, "Excel macros", finding, trust)
    elif level == _ASKING and not is_trusted:
        finding = "XLSTART is not a trusted location, so Excel will ask about macros at each start."
        yield Check(NOTE, "Excel macros", finding, trust)


def _is_trusted(version: str, folder: Path) -> bool:
    locations = r"Excel\Security\Trusted Locations"
    if _settings(version, locations).get("alllocationsdisabled") == 1:
        return False
    places = _places(version, locations)
    if _settings(version, r"Common\Security\Trusted Locations").get("allow user locations") == 0:
        places = places[1:]
    elif not registry.subkeys(*places[0]):
        return True  # Excel writes its defaults when it first starts, and XLSTART is among them
    keys = [(root, key) for root, path in places for key in registry.subkeys(root, path)]
    return any(_covers(registry.values(root, key), folder) for root, key in keys)


def _covers(location: dict[str, object], folder: Path) -> bool:
    def spelt(path: object) -> str:
        return ntpath.normcase(ntpath.expandvars(str(path))).rstrip("\\") + "\\"

    trusted = spelt(location.get("path", "?"))
    if location.get("allowsubfolders") == 1:
        return spelt(folder).startswith(trusted)
    return spelt(folder) == trusted
