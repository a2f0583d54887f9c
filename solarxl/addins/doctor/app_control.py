"""Windows 11's Smart App Control. The installer asks about it too, in a bare Python."""

from solarxl.addins import registry

NAME = "Smart App Control"
ADVICE = (
    "Windows may block unsigned files in Python's packages. If a message says that an "
    "Application Control policy has blocked a file, read about Smart App Control in "
    "docs/installing.md."
)
_POLICY = r"SYSTEM\CurrentControlSet\Control\CI\Policy"
_ON = 1  # 0 is off, and 2 only watches


def is_on() -> bool:
    return registry.values(registry.MACHINE, _POLICY).get("verifiedandreputablepolicystate") == _ON
