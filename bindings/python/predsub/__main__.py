"""`python -m predsub` is the command."""

from _predsub_command import run

from ._places import program


def main() -> None:
    run(program("predsub"))


if __name__ == "__main__":
    main()
