"""The process that LibreOffice hands its calls to: a line of JSON in, a line of JSON out."""

import json
import sys

from solarxl.streams import private_output


def serve() -> None:
    answers = private_output()
    from solarxl.addins.date_systems import with_offset
    from solarxl.addins.workarounds import keep_other_excels_open
    from solarxl.udfs.cells import OMITTED
    from solarxl.udfs.declaration import FUNCTIONS

    keep_other_excels_open()
    print(json.dumps("ready"), file=answers, flush=True)
    for line in sys.stdin.buffer:  # ends when LibreOffice does, and its pipe closes
        name, arguments, *more = json.loads(line)
        offset = more[0] if more else 0  # an earlier extension gives none
        call = with_offset(FUNCTIONS[name], offset) if offset else FUNCTIONS[name].call
        # Calc passes an omitted argument as None, and a blank cell of a range as "".
        result = call(*(OMITTED if cell is None else cell for cell in arguments))
        print(json.dumps(result), file=answers, flush=True)


if __name__ == "__main__":
    serve()
