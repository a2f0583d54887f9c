"""Fetch one reply over a connection that may be slow or broken.

urllib uses the system's proxy and certificates, on Windows too.
"""

import ssl
from http.client import HTTPException, HTTPResponse, IncompleteRead
from time import monotonic, sleep
from urllib.error import HTTPError, URLError
from urllib.request import Request, build_opener

from solarxl import __version__
from solarxl.errors import SolarXLError
from solarxl.reference.power import complaint_in

SILENCE, WHOLE_REPLY = 60, 300  # seconds
WAITS = (1, 3, 9)  # seconds before each further try
_LONGEST_WAIT = 30
MOST_BYTES = 8 * 2**20  # all the years since 1984 take a twentieth of this
_TOO_MANY_REQUESTS = 429


class _PassingError(SolarXLError):
    """A failure after which another try may succeed."""

    wait = 0  # seconds that the server asked for


def fetch(address: str) -> bytes:
    """The whole reply, or an error whose message says in a sentence or two what went wrong."""
    if not address.lower().startswith(("https://", "http://")):
        raise SolarXLError("The address in SOLARXL_POWER_URL must start with https:// or http://.")
    for wait in WAITS:
        try:
            return _fetch_once(address)
        except _PassingError as error:
            sleep(max(wait, error.wait))
    try:
        return _fetch_once(address)
    except _PassingError as error:
        raise SolarXLError(f"{error.message} solarxl tried {len(WAITS) + 1} times.") from None


def _fetch_once(address: str) -> bytes:
    try:
        request = Request(address, headers={"User-Agent": f"solarxl/{__version__}"})
        with build_opener().open(request, timeout=SILENCE) as reply:
            return _body(reply)
    except SolarXLError:
        raise
    except HTTPError as error:
        raise _refusal(error) from None
    except (OSError, HTTPException, ValueError) as error:
        raise _failure(error.reason if isinstance(error, URLError) else error) from None


def _body(reply: HTTPResponse) -> bytes:
    data, deadline = bytearray(), monotonic() + WHOLE_REPLY
    while part := reply.read1(2**16):
        data += part
        if len(data) > MOST_BYTES:
            raise SolarXLError(f"The reply is larger than the limit of {MOST_BYTES // 2**20} MB.")
        if monotonic() > deadline:
            raise SolarXLError(f"The reply took more than {WHOLE_REPLY:g} seconds to arrive.")
    if reply.length:  # of what was announced, so much never came
        raise IncompleteRead(bytes(data))
    return bytes(data)


def _refusal(reply: HTTPError) -> SolarXLError:
    if reply.code == _TOO_MANY_REQUESTS or reply.code >= 500:
        error = _PassingError(f"The service is busy or is not working (error {reply.code}).")
        asked = reply.headers.get("Retry-After", "")
        error.wait = min(int(asked[:9]), _LONGEST_WAIT) if asked.isdecimal() else 0
        return error
    try:
        said = complaint_in(reply.read(2**16))
    except (OSError, HTTPException):
        said = ""
    return SolarXLError(f"The request was refused (error {reply.code}). {said}".strip())


def _failure(cause: object) -> SolarXLError:
    if isinstance(cause, TimeoutError):
        return SolarXLError(f"There was no answer for {SILENCE:g} seconds.")
    if isinstance(cause, ssl.SSLCertVerificationError):
        return SolarXLError(
            "This computer does not trust the service's certificate. Check the computer's date, "
            "or ask the person who manages your network."
        )
    if isinstance(cause, HTTPException | ConnectionResetError | ConnectionAbortedError):
        return _PassingError("The connection was broken before the whole reply had arrived.")
    return SolarXLError("The service cannot be reached. Check your internet connection.")
