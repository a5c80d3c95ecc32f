"""Build namecli another way and compare its output: `python -m tools.portability arm`."""

import argparse

from tools.portability import arm, clang


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.portability", description=__doc__)
    checks = parser.add_subparsers(dest="check", required=True)
    checks.add_parser("arm", help=arm.__doc__)
    with_clang = checks.add_parser("clang", help=clang.__doc__)
    with_clang.add_argument("compiler", help="the command, such as clang++-16")
    arguments = parser.parse_args()
    if arguments.check == "arm":
        arm.check()
    else:
        clang.check(arguments.compiler)


main()
