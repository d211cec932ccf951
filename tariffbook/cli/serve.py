"""The command that starts the review desk."""

from typing import Annotated

from typer import Option

from tariffbook.cli.options import Db, VocabularyFile
from tariffbook.cli.output import say


def serve(
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Any but a loopback address needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    token: Annotated[
        str | None, Option(envvar="TARIFFBOOK_TOKEN", help="Every request must show it.")
    ] = None,
    allow_host: Annotated[
        list[str] | None, Option(metavar="NAME", help="A name that it is reached by. Repeatable.")
    ] = None,
    read_only: Annotated[
        bool, Option("--read-only", help="Refuse whatever would change the store.")
    ] = False,
    max_upload: Annotated[int, Option(metavar="MB", min=1, help="The largest request.")] = 200,
    vocabulary: VocabularyFile = None,
    db: Db = None,
) -> None:
    """Run the review desk and the HTTP API."""
    from tariffbook.web import app
    from tariffbook.web.settings import Settings

    settings = Settings(
        db=db,
        host=host,
        token=token,
        allowed_hosts=tuple(allow_host or ()),
        read_only=read_only,
        max_upload=max_upload,
        vocabulary=str(vocabulary) if vocabulary else None,
    )
    app.serve(settings, port, lambda url: say(f"The review desk is at {url} (Ctrl-C stops it)."))
