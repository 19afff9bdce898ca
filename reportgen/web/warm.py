"""Imported once by the process that workers are copied from, so that none of them pays for a first run."""

import gc

from reportgen.web.jobs import warm_up

warm_up()
gc.freeze()
