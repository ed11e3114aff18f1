import ipaddress
import signal
import socket
import sys
from argparse import ArgumentParser
from typing import Any

import psutil
from django.conf import settings
from django.core.management import CommandError
from waitress.server import create_server

from thermoserver.accounts import people
from thermoserver.core import pooled
from thermoserver.core.text_files import LARGEST_FILE
from thermoserver.management import base
from thermoserver.management.first_example import FirstExample
from thermoserver.offload import gateway
from thermoserver.queue.embedded import EmbeddedWorker
from thermoserver.queue.waiting import MOST_WAITING_REQUESTS
from thermoserver.queue.workers import default_slots


class Command(base.Command):
    help = "Serve the pages and the API. In embedded mode, calculate the queued runs too."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="By default only this machine can connect.")
        parser.add_argument("--port", type=base.whole_number(0, 65_535), default=8000, help="0 takes a free one.")
        parser.add_argument(
            "--workers", type=base.whole_number(0, 256), help="Runs at a time; by default none in team mode."
        )
        parser.add_argument("--example", action="store_true", help="Load an example project if there is no run yet.")

    def execute(self, *args: Any, **options: Any) -> Any:
        if options["example"]:
            self.say("Starting. The first time, this sets up the database and the starter library.")
        try:
            return super().execute(*args, **options)
        except KeyboardInterrupt:
            self.say("\nStopped. Nothing is lost: start again in the same way to go on.")
            raise

    def handle(self, *args: Any, **options: Any) -> None:
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        server, address = _listen(options["host"], options["port"])
        example = FirstExample(address, self.say) if options["example"] else None
        sign_in = people.offer_first_sign_in()

        slots = options["workers"]
        if slots is None:
            slots = 0 if settings.TEAM_MODE else default_slots()
        # Each slot, their sweeper and the example keep one.
        pooled.start(settings.CONNECTIONS + (slots and slots + 1) + bool(example))
        worker = EmbeddedWorker(slots) if slots else None
        try:
            if worker:
                worker.start()
            if example:
                example.begin()
            if _needs_proxy():
                self.say("Other machines are sent to HTTPS, so set THERMOSERVER_PROXY, or THERMOSERVER_HTTPS=0.")
            if sign_in:
                self.say("Sign in as {} with the password {}".format(*sign_in))
                self.say("Until it has been used, each start of a server replaces that password.")
            self.say(f"thermoserver is at {address}/ (Ctrl-C stops it)")
            if example:
                example.go_on()
            server.run()
        finally:
            if example:
                example.stop()
            if worker:
                worker.stop()


def _needs_proxy() -> bool:
    has_other_names = set(settings.ALLOWED_HOSTS) > set(settings.LOOPBACK_HOSTS)
    return has_other_names and settings.SECURE_SSL_REDIRECT and not settings.TRUSTED_PROXY


def _listen(host: str, port: int) -> tuple[Any, str]:
    from thermoserver.wsgi import application

    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        reason = f"Cannot listen on {host}:{port}: {error.strerror}. Choose another with --host or --port."
        raise CommandError(reason) from None
    proxy: dict[str, Any] = {}
    if settings.TRUSTED_PROXY:
        proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    server = create_server(
        application,
        sockets=[listener],
        threads=2 * MOST_WAITING_REQUESTS + settings.HELPERS + gateway.MOST_WAITING,
        connection_limit=500,
        max_request_body_size=4 * LARGEST_FILE,
        asyncore_use_poll=True,  # select() fails on descriptors above 1023
        ident="thermoserver",
        **proxy,
    )
    names = [host]
    if ipaddress.ip_address(listener.getsockname()[0]).is_unspecified:
        interfaces = (entry for entries in psutil.net_if_addrs().values() for entry in entries)
        names = ["localhost", socket.gethostname(), *(e.address for e in interfaces if e.family == listener.family)]
    names = [f"[{name}]" if ":" in name else name for name in names]
    settings.ALLOWED_HOSTS += names
    return server, f"http://{names[0]}:{listener.getsockname()[1]}"
