"""A run as a command line, a curl call, or a Python or PowerShell script. Users' text is quoted for each."""

import json
import re
import shlex
from pprint import pformat
from typing import Any

from django.http import Http404, HttpResponse

from thermoserver.core.blobs import is_shortened
from thermoserver.core.fields import readable_json
from thermoserver.runs.models import Run

_LONGEST_SPELLED_OUT = 20_000


def snippets(run: Run, api_address: str) -> dict[str, str]:
    """`api_address` ends with ``/api/v1/``."""
    files = files_of(run)
    body = None if files else _request(run)
    url = f"{api_address}{'studies' if run.study else 'runs'}/?wait=300"
    curl = (
        f"curl {shlex.quote(url)} \\\n"
        '  -H "Authorization: Token $THERMOSERVER_TOKEN" -H "Content-Type: application/json" --data-binary @'
    )
    options = [f"--{name}={value}" for name, value in _title_block(run).items()]
    source = f"{files[-1]}.json" if files else "-"
    command = shlex.join(
        ["thermoserver", *(["study", source] if run.study else ["run", run.calculator, source, *options])]
    )
    return {
        "Command line": _with_input(command, body if run.study else body["inputs"]) if body else command,
        "curl": _with_input(f"{curl}-", body) if body else f"{curl}request.json",
        "Python": _python(api_address.removesuffix("/api/v1/"), "study" if run.study else "run", body),
        "PowerShell": _powershell(url, body),
    }


def files_of(run: Run) -> list[str]:
    """The downloads that the snippets read, if the inputs are too long to stand in them."""
    sent = run.input.typed_text + run.input.plan_text
    if len(sent) <= _LONGEST_SPELLED_OUT and not is_shortened(sent):
        return []
    return ["request"] if run.study else ["request", "inputs"]


def download(run: Run, name: str) -> HttpResponse:
    if name not in ("request", "inputs"):
        raise Http404
    document = _request(run) if name == "request" else run.input.sent
    disposition = {"Content-Disposition": f'attachment; filename="{name}.json"'}
    return HttpResponse(json.dumps(document), "application/json", headers=disposition)


def _title_block(run: Run) -> dict[str, str]:
    return {name: value for name in ("title", "project") if (value := getattr(run.title_block, name))}


def _request(run: Run) -> dict[str, Any]:
    return {"calculator": run.calculator, **_title_block(run), "inputs": run.input.sent, **(run.input.sent_plan or {})}


def _python(server: str, method: str, body: Any) -> str:
    document = pformat(body, width=100, sort_dicts=False, compact=True) if body else 'json.load(open("request.json"))'
    imports = "" if body else "import json\n"
    return (
        f"{imports}from thermoserver.client import Client\n\n"
        f"request = {document}\n"
        f"run = Client({server!r}).{method}(**request)  # with the token in THERMOSERVER_TOKEN\n"
        "print(run.values)"
    )


def _powershell(url: str, body: Any) -> str:
    # In ASCII, which every version sends unharmed. No line of JSON can end the quotation.
    text = re.sub(r"[^\x00-\x7f]+", lambda found: json.dumps(found[0])[1:-1], readable_json(body))
    document = f"@'\n{text}\n'@" if body else "Get-Content -Raw request.json"
    return (
        f"$body = {document}\n"
        '$headers = @{ Authorization = "Token $env:THERMOSERVER_TOKEN" }\n'
        f"$run = Invoke-RestMethod '{url}' -Method Post -Headers $headers -ContentType application/json -Body $body\n"
        "$run | Format-List status, error, values"
    )


def _with_input(command: str, document: Any) -> str:
    # The quoted delimiter turns expansion off, and no line of JSON can equal it.
    return f"{command} <<'END'\n{readable_json(document)}\nEND"
