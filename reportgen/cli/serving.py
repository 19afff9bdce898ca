"""The serve command."""

import gc
import threading
import webbrowser
from argparse import Namespace
from pathlib import Path

from reportgen.cli import DONE, STARTERS
from reportgen.cli.console import complain, say
from reportgen.cli.files import one_file
from reportgen.web.server import run_server


def serve(options: Namespace) -> int:
    """Serve the form until interrupted."""

    def announce(address: str) -> None:
        say(address)
        complain("The form is at that address, on this computer only. Press Ctrl+C to stop.")
        if not options.no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    gc.set_threshold(20_000, 10, 10)  # unlike the other commands, this one lives long enough to make garbage
    unsaved = run_server(one_file(options.file) if options.file else Path(), Path(STARTERS), options.port, announce)
    if unsaved:
        complain("Stopped with changes that were not saved. They are still under Design file, on the open page.")
    return DONE
