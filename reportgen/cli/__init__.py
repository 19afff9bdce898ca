"""The command line: arguments and exit codes. Each command imports its own work, so that `--help` is instant."""

import argparse
import gc
import os
import sys
from importlib import import_module

from reportgen.cli.encoding import spell_out_missing_signs
from reportgen.version import __version__

DONE, FELL_SHORT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
STARTERS = os.path.join(os.path.dirname(__file__), "starters")


def starter_kinds() -> list[str]:
    """What `init` can write."""
    names = [name for name in os.listdir(STARTERS) if name.endswith(".yaml") and not name.startswith(".")]
    return sorted(name.removesuffix(".yaml") for name in names)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="reportgen",
        description="Design a non-inferiority trial from one short file, and write its memo and protocol section.",
        epilog="Exit codes: 0 done, 1 a check fell short or a build lacks its PDF, 2 bad input.",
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
    sub.add_argument("kind", metavar="KIND", nargs="?", help=f"{', '.join(starter_kinds())}; none lists them")
    sub.add_argument("file", metavar="FILE", nargs="?", help="where to write it (KIND.yaml)")
    sub = command("serve", "serving", "design a trial in a form, in your browser")
    sub.add_argument("file", metavar="FILE", nargs="?", help="a design, a memo PDF or a folder; none opens the gallery")
    sub.add_argument(
        "--port", type=int, default=0, metavar="N", help="the port on 127.0.0.1 (0, which picks a free one)"
    )
    sub.add_argument("--no-browser", action="store_true", help="print the address, and do not open it")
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


def _dispatch(arguments: list[str] | None) -> int:
    from reportgen.cli.console import emit

    try:
        options = _parser().parse_args(arguments)
    except SystemExit:
        emit("")  # --help and --version leave their text in the buffer
        raise
    if options.command in ("build", "check", "compute"):
        import_module("reportgen.cli.imports").put_off_numpy_tools()
    return int(getattr(import_module(f"reportgen.cli.{options.module}"), options.command)(options))


def run(arguments: list[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    from reportgen.cli.console import complain, discard
    from reportgen.cli.failures import explained
    from reportgen.errors import DesignError

    try:
        return _dispatch(arguments)
    except KeyboardInterrupt:
        complain("reportgen: interrupted; earlier output is unchanged")
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        discard(sys.stdout)
        return DONE
    except Exception as error:
        if os.environ.get("REPORTGEN_DEBUG") and not isinstance(error, DesignError):
            raise
        complain(explained(error))
        return BAD_INPUT


def main() -> int:
    """The console script, which also sets the process up for a short life."""
    spell_out_missing_signs()
    # The arrays are small, so a pool of BLAS threads only costs start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and layout make millions of objects that all stay in use; looking for garbage among them is wasted.
    gc.set_threshold(2_000_000, 1, 1)
    try:
        return run()
    finally:
        gc.freeze()
