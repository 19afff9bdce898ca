"""The command line: arguments and exit codes. Each command imports its own work, so that `--help` is instant."""

import argparse
import gc
import io
import os
import sys
from importlib import import_module

from reportgen.version import __version__

DONE, FELL_SHORT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
STARTERS = os.path.join(os.path.dirname(__file__), "starters")


def starter_kinds() -> list[str]:
    """What `init` can write."""
    return sorted(name.removesuffix(".yaml") for name in os.listdir(STARTERS) if name.endswith(".yaml"))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="reportgen",
        description="Design a non-inferiority trial from one short file, and write its memo and protocol section.",
        epilog="Exit codes: 0 done, 1 a comparison or check fell short, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"reportgen {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, module: str, text: str, overrides: bool = False) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text[0].upper() + text[1:] + ".")
        sub.set_defaults(module=module)
        if overrides:
            example = "change one input, as in assumptions.control_rate=0.75; repeatable"
            sub.add_argument("--set", action="append", default=[], dest="overrides", metavar="KEY=VALUE", help=example)
        return sub

    sub = command("init", "authoring", "write a short starter design; never overwrites")
    sub.add_argument("kind", metavar="KIND", help=", ".join(starter_kinds()))
    sub.add_argument("file", metavar="FILE", nargs="?", help="where to write it (KIND.yaml)")
    sub = command("check", "authoring", "validate designs and list their findings", overrides=True)
    sub.add_argument("files", metavar="FILE", nargs="+", help="designs, or folders of them")
    sub.add_argument("--strict", action="store_true", help="exit 1 on a warning")
    sub = command("compute", "authoring", "print a design's results", overrides=True)
    sub.add_argument("file", metavar="FILE")
    sub.add_argument("--json", action="store_true", help="print all the results, as JSON")
    sub = command("build", "building", "write the memo, protocol section, results and figures", overrides=True)
    sub.add_argument("files", metavar="FILE", nargs="+", help="designs, or folders of them")
    sub.add_argument("-o", "--output", metavar="DIR", default="output", help="writes DIR/<study.id>/ (output)")
    sub.add_argument(
        "--profile", choices=["archive", "submission"], default="archive", help="the kind of PDF (archive)"
    )
    sub.add_argument("--templates", metavar="DIR", help="a folder of files that override single templates")
    sub.add_argument("--watch", action="store_true", help="rebuild on every save, and print what moved")
    sub = command("diff", "auditing", "show what changed between two designs, and what each change did")
    sub.add_argument("old", metavar="OLD", help="a design file or a memo PDF")
    sub.add_argument("new", metavar="NEW", help="a design file or a memo PDF")
    sub.add_argument("-o", "--output", metavar="DIR", help="also write DIR/amendment.pdf")
    sub = command("verify", "auditing", "recompute a memo from the design inside it, and compare")
    sub.add_argument("memo", metavar="MEMO.pdf")
    sub.add_argument("--design", metavar="FILE", help="a submission PDF's design, if it is not beside it")
    sub = command("qualify", "auditing", "run the reference cases on this installation, and write a report")
    sub.add_argument("-o", "--output", metavar="DIR", default="output", help="writes DIR/qualification.pdf (output)")
    command("schema", "authoring", "print the JSON Schema of a design file, for editors")
    return parser


def run(arguments: list[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    options = _parser().parse_args(arguments)
    from reportgen.errors import DesignError, printable

    try:
        code = int(getattr(import_module(f"reportgen.cli.{options.module}"), options.command)(options))
        sys.stdout.flush()
    except DesignError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("reportgen: interrupted; earlier output is unchanged", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except Exception as error:
        if os.environ.get("REPORTGEN_DEBUG"):
            raise
        advice = "Please report it with the design; REPORTGEN_DEBUG=1 shows where it arose"
        print(printable(f"reportgen: this is a fault in reportgen itself: {error!r}. {advice}"), file=sys.stderr)
        return BAD_INPUT
    return code


def main() -> int:
    """The console script, which also sets the process up for a short life."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # The arrays are small, so a pool of BLAS threads only costs start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and layout make millions of objects that all stay in use; looking for garbage among them is wasted.
    gc.set_threshold(2_000_000, 1, 1)
    try:
        return run()
    finally:
        gc.freeze()
