"""Says whose fault an exception is: the input's, the computer's, or reportgen's."""

from reportgen.cli.console import OutputLostError
from reportgen.errors import DesignError, broken_installation, lack_of_room


def explained(error: BaseException, place: object = "reportgen") -> str:
    """What to tell the user. `place` is the design that was in hand, where several are."""
    if isinstance(error, DesignError | OutputLostError):
        return str(error)
    if no_room := lack_of_room(error):
        return str(no_room)
    if isinstance(error, ImportError):
        return str(broken_installation(error))
    advice = "Please report it with the design; REPORTGEN_DEBUG=1 shows where it arose"
    return f"{place}: this is a fault in reportgen itself: {error!r}. {advice}"
