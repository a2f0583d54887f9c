"""Get a satellite series in the menu, for a station or for a place with no station."""

import webbrowser
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from solarxl import reference
from solarxl.addins.menu.conversation import ask_until_valid
from solarxl.addins.menu.host import CancelledError, Host
from solarxl.errors import SolarXLError
from solarxl.reading.layout.preamble import typed_longitude
from solarxl.reading.options import Options
from solarxl.reading.parsing.site import read_latitude
from solarxl.reference.store import DownloadError
from solarxl.station import Station

Result = TypeVar("Result")
_ABOUT = (
    "NASA POWER has free daily radiation for every place since 1984. To download it, solarxl sends "
    "the position and the dates to NASA over the internet. It sends nothing else, and keeps the "
    "download for next time."
)
_A_FILE = "Use a satellite file that I have…"
_LATITUDE = (
    "What is the latitude, in degrees?\nFor example, type 9.1 for north, or 22.9S for south."
)
_LONGITUDE = (
    "What is the longitude, in degrees?\nFor example, type 6.0 for east, or 17.4W for west."
)


class Satellite:
    """The user's choice of a series. It is asked for once, however often the station is read."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._longitude: float | None = None
        choices = ["Send the position to NASA, and download the data", _A_FILE]
        chosen = host.choose("Where should the satellite data come from?", _ABOUT, choices)
        if chosen is None:
            raise CancelledError
        self._given: str | Path = self._file() if chosen else "power"

    def beside(self, station: Station) -> Station:
        if station.longitude is None and reference.is_power(self._given):
            station = replace(station, longitude=self._asked_longitude())
        return self._got(lambda: reference.with_reference(station, self._given))

    def alone(self) -> Station:
        """A file may have the position itself."""
        options = Options()
        if reference.is_power(self._given):
            options = Options(self._latitude(), longitude=self._asked_longitude())

        def place() -> Station:
            try:
                return reference.place(self._given, options)
            except SolarXLError as error:
                if error.needs != "latitude":
                    raise
            return reference.place(self._given, Options(self._latitude()))

        return self._got(place)

    def _latitude(self) -> float:
        return ask_until_valid(self._host, _LATITUDE, "", read_latitude)

    def _asked_longitude(self) -> float:
        if self._longitude is None:
            self._longitude = ask_until_valid(self._host, _LONGITUDE, "", typed_longitude)
        return self._longitude

    def _file(self) -> Path:
        while len(paths := self._host.pick_files()) > 1:
            self._host.choose("Choose only one file", "A reference series is a single file.", ())
        if not paths:
            raise CancelledError
        return paths[0]

    def _got(self, get: Callable[[], Result]) -> Result:
        """A failure is shown here, so that it is not taken for a problem in the user's table."""
        while True:
            self._host.progress("Getting the satellite data. This can take a minute", 0.25)
            try:
                return get()
            except SolarXLError as error:
                self._after(error)

    def _after(self, error: SolarXLError) -> None:
        actions: dict[str, Callable[[], object]] = {}
        if isinstance(error, DownloadError):
            address = error.address
            actions["Try again"] = lambda: None
            actions["Open the address in a browser"] = lambda: self._by_hand(address)
        actions[_A_FILE] = self._use_a_file
        chosen = self._host.choose(
            "The satellite data cannot be used", error.message, list(actions)
        )
        if chosen is None:
            raise CancelledError
        list(actions.values())[chosen]()

    def _by_hand(self, address: str) -> None:
        webbrowser.open(address)
        text = "When the browser shows the data, press Ctrl+S to save them as a file."
        if self._host.choose("Save the data", text, ["Choose the saved file…"]) is None:
            raise CancelledError
        self._use_a_file()

    def _use_a_file(self) -> None:
        self._given = self._file()
