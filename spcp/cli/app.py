"""Start the web app."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="listen here, to serve other machines; spcp has no login, so put one in front of it",
    )


def run(args: Namespace) -> None:
    from spcp.ui.server import serve

    serve(args.host, args.port)
