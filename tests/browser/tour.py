"""Every kind of page, on an installation that looks worked in. The accessibility test and the screenshots share it."""

import json
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass

from tests.installation import Client
from tests.shared_files import ROOT

DESKTOP, TABLET, PHONE = ({"width": w, "height": h} for w, h in ((1280, 800), (820, 1180), (390, 844)))
PASSWORD = "a long password"
ADMINISTRATOR, MEMBER, NEWCOMER, NOBODY = "grace", "ada", "eve", ""

_TEAM = "Façades"
_PROJECTS = ("Müllerstraße school", "Harbour offices", "")
_STUDIES = ("three-glazing-units", "insulation-for-a-u-value", "glazing-table-1", "uncertain-u-value", "least-shading")
_BOARD = {
    "name": "Wood fibre board",
    "conductivity": 0.042,
    "density": 140,
    "specific_heat": 2100,
    "source": "Data sheet",
}
_BRICK = {"name": "Clinker", "conductivity": 0.96, "density": 2000, "specific_heat": 840}

# In one process, since each takes seconds to start.
_ADD_PEOPLE = f"""
from thermoserver import database
from thermoserver.accounts import people, tokens
database.prepare()
print(tokens.issue(people.add({ADMINISTRATOR!r}, {PASSWORD!r}, teams=[{_TEAM!r}], administrator=True)))
print(tokens.issue(people.add({MEMBER!r}, {PASSWORD!r}, teams=[{_TEAM!r}], manager=True), name="Nightly checks"))
people.add({NEWCOMER!r}, {PASSWORD!r})
"""


@dataclass(frozen=True)
class Stop:
    name: str
    address: str
    user: str = MEMBER
    then: Callable | None = None
    """What is done on that page to reach the one that is meant."""
    status: int = 200


def fill(installation):
    """Starts its server, and returns the stops of the tour."""
    installation.environment["PYTHONPATH"] = ""  # without the tests' own calculators
    tokens = installation.command("shell", "--no-imports", "--command", _ADD_PEOPLE).stdout.split()
    installation.serve_with_workers()
    grace, ada = (Client(installation, token) for token in tokens)
    [team] = ada.get("teams/")["results"]
    school = ada.post("projects/", {"name": _PROJECTS[0], "number": "27-014", "client": "Town of Bern"}, 201)["id"]
    ada.post(f"projects/{school}/members/", {"user": ADMINISTRATOR, "role": "engineer"}, 201)
    libraries, calculations = list(_libraries(ada)), list(_calculations(ada, grace))
    return [*_SHELL, *calculations, *_project(ada, grace, school), *libraries, *_people(team["id"]), *_OUTSIDE]


def _calculations(ada, grace):
    def sent(route, body, number):
        client = grace if number % 3 == 2 else ada
        return client.post(route, {"project": _PROJECTS[number % 3], "team": _TEAM, **body}, 202)

    calculators, runs = ada.get("calculators/")["results"], {}
    for number, name in enumerate(_STUDIES):
        runs[f"study-{name}"] = sent("studies/", json.loads(_example(f"studies/{name}.json")), number)
    for number, each in enumerate(calculators):
        body = {"calculator": each["name"], "inputs": each["examples"][0]["inputs"]}
        runs[f"result-{each['name']}"] = sent("runs/", body, number)
        yield Stop(f"form-{each['name']}", f"/admin/runs/run/add/?calculator={each['name']}")
    for name, run in runs.items():
        kind = "study" if name.startswith("study") else "run"
        assert ada.get(f"{'studies' if kind == 'study' else 'runs'}/{run['id']}/", wait=120)["status"] == "succeeded"
        yield Stop(name, f"/admin/runs/{kind}/{run['id']}/change/")
    [wall] = ada.get("runs/", search="Gable")["results"]
    grace.request("PATCH", f"runs/{wall['id']}/cover/", json={"checked": True, "tags": ["tender"]}).raise_for_status()
    yield Stop("result-with-changed-source", f"/admin/runs/run/{wall['id']}/change/")
    thickness = {"from_run": runs["result-u-value"]["id"], "value": "thickness", "times": 0.5}
    layers = [{"material": _BRICK["name"], "thickness": thickness}]
    fed = ada.post("runs/?wait=120", {"calculator": "u-value", "inputs": {"construction": {"layers": layers}}}, 202)
    yield Stop("result-with-link", f"/admin/runs/run/{fed['id']}/change/")
    yield Stop("form-with-link", f"/admin/runs/run/add/?from={fed['id']}", then=_offering_runs)
    yield Stop("comparison", f"/admin/runs/run/{wall['id']}/compare/?with={runs['result-ztransfer']['id']}")


def _offering_runs(page):
    page.get_by_role("button", name="Link layer 1, thickness to a run").press("Enter")
    page.locator(".link-box .runs").wait_for()


def _project(ada, grace, school):
    asked, rejected, *_ = ada.get(f"projects/{school}/runs/", status="succeeded")["results"]
    ada.post(f"runs/{asked['id']}/checks/", {"checker": ADMINISTRATOR, "note": "Mind the wall ties."}, 201)
    grace.post(f"runs/{rejected['id']}/verdict/", {"verdict": "rejected", "reason": "The climate is last year's."}, 200)
    for name in ("", "members/", "edit/"):
        yield Stop(f"project-{name[:-1] or 'page'}", f"/admin/projects/{school}/{name}")
    yield Stop("project-export", f"/admin/projects/{school}/", then=_clicking("#export summary"))
    yield Stop("result-to-check", f"/admin/runs/run/{asked['id']}/change/", ADMINISTRATOR)
    yield Stop("result-rejected", f"/admin/runs/run/{rejected['id']}/change/", then=_clicking("#checking summary"))
    yield Stop("package-new", f"/admin/projects/{school}/packages/add/")
    minor = ada.post("projects/", {"name": "Garage", "independent_check": False}, 201)["id"]
    run = {"calculator": "u-value", "inputs": {"construction": "Solid brick wall"}, "project": "Garage"}
    runs = [ada.post("runs/?wait=120", run, 202)["id"]]
    package = ada.post(f"projects/{minor}/packages/?wait=120", {"runs": runs}, 202)
    yield Stop("package", f"/admin/packages/{package['id']}/")


def _libraries(ada):
    library = ada.post("libraries/", {"name": "Office materials", "team": _TEAM}, 201)["id"]
    board, _, old = (
        ada.post("materials/", {"library": library, **each}, 201)["id"]
        for each in (_BOARD, _BRICK, _BRICK | {"name": "Old"})
    )
    layers = [{"material": _BOARD["name"], "thickness": 0.16}, {"material": _BRICK["name"], "thickness": 0.24}]
    wall = ada.post("constructions/", {"library": library, "name": "Gable wall", "layers": layers}, 201)["id"]
    run = {
        "calculator": "ztransfer",
        "inputs": {"construction": "Gable wall"},
        "title": "Gable",
        "project": _PROJECTS[0],
    }
    ada.post("runs/?wait=120", run, 202)
    ada.request("PATCH", f"materials/{board}/", json={"conductivity": 0.04}).raise_for_status()
    ada.request("DELETE", f"materials/{old}/").raise_for_status()

    for name in ("library", "material", "construction", "record"):
        yield Stop(f"list-{name}", f"/admin/materials/{name}/{'?q=wood' if name == 'record' else ''}")
    for name in ("add", "import", "deleted"):
        yield Stop(f"libraries-{name}", f"/admin/materials/library/{name}/")
    for name in ("change", "share", "history", "delete"):
        yield Stop(f"library-{name}", f"/admin/materials/library/{library}/{name}/")
    for name in ("change", "edit", "copy", "delete"):
        yield Stop(f"material-{name}", f"/admin/materials/material/{board}/{name}/")
    for name in ("change", "edit"):
        yield Stop(f"construction-{name}", f"/admin/materials/construction/{wall}/{name}/")
    for kind in ("glass", "climate", "fluid"):
        yield Stop(
            f"record-{kind}", f"/admin/materials/record/{ada.get('records/', kind=kind)['results'][0]['id']}/change/"
        )
    yield Stop("materials-deleted", "/admin/materials/material/deleted/")
    yield Stop("impact", f"/admin/impact/{board}/")


def _people(team):
    pages = {
        "users": "user/",
        "user-new": "user/add/",
        "user": "user/2/change/",
        "user-password": "user/2/password/",
        "user-history": "user/2/history/",
        "teams": "team/",
        "team": f"team/{team}/change/",
        "team-rename": f"team/{team}/rename/",
        "team-letterhead": f"team/{team}/letterhead/",
        "team-delete": f"team/{team}/delete/",
    }
    yield from (Stop(name, f"/admin/accounts/{address}", ADMINISTRATOR) for name, address in pages.items())
    yield Stop("queue", "/admin/runs/job/", ADMINISTRATOR)
    yield Stop("tokens", "/admin/accounts/token/")
    yield Stop("token-new", "/admin/accounts/token/add/", then=_pressing("Create a token"))
    yield Stop("password", "/admin/password_change/", then=_pressing("Change the password"))


def _example(name):
    return (ROOT / "fixtures" / "examples" / name).read_text()


def _pressing(button):
    def press(page):
        with page.expect_navigation():
            page.get_by_role("button", name=button, exact=True).click()

    return press


def _clicking(*selectors):
    return lambda page: [page.locator(selector).first.click() for selector in selectors]


def _sign_in(page, name, password=PASSWORD):
    page.get_by_label("User name").fill(name)
    page.get_by_label("Password").fill(password)
    _pressing("Sign in")(page)


def _be_locked_out(page):
    while page.locator("#login-form").count():
        _sign_in(page, "nobody", "a guess")


def _send_without_cookies(page):
    page.context.clear_cookies()
    _sign_in(page, "nobody")


def _send_after_the_sign_in_has_ended(page):
    page.get_by_label("Name", exact=True).fill("For the nightly checks")
    cookies = page.context.cookies()
    page.context.clear_cookies(name="sessionid")
    _pressing("Create a token")(page)
    page.context.add_cookies(cookies)


def _sign_out(page):
    page.click("#account summary")
    _pressing("Sign out")(page)


_SHELL = [
    Stop("home", "/admin/"),
    Stop("menu-calculators", "/admin/projects/", then=_clicking("#places summary")),
    Stop("menu-account", "/admin/projects/?name=Harbour offices", then=_clicking("#account summary")),
    Stop("calculators", "/admin/runs/run/add/"),
    Stop("runs", "/admin/runs/run/", then=_clicking(".action-select", ".filter summary")),
    Stop("studies", "/admin/runs/study/?status__exact=succeeded&o=-3"),
    Stop("search", "/admin/search/?q=wall"),
    Stop("search-empty", "/admin/search/?q=zeolite"),
    Stop("api", "/api/docs/", then=lambda page: page.wait_for_selector(".opblock")),
    Stop("sign-in-ended", "/admin/accounts/token/add/", then=_send_after_the_sign_in_has_ended),
    Stop("error-400", f"/admin/search/?{'&' * 1001}", status=400),
    Stop("error-403", "/admin/accounts/user/", status=403),
    Stop("error-404", "/nowhere", status=404),
]
_OUTSIDE = [
    Stop("home-empty", "/admin/", NEWCOMER),
    Stop("runs-empty", "/admin/runs/run/", NEWCOMER),
    Stop("signed-out", "/admin/", NEWCOMER, _sign_out),
    Stop("sign-in", "/admin/login/", NOBODY),
    Stop("error-csrf", "/admin/login/", NOBODY, _send_without_cookies),
    Stop("locked-out", "/admin/login/", NOBODY, _be_locked_out),
]


@contextmanager
def visitor(browser, installation, script=""):
    """Gives `visit(stop)`, which returns the page once it has settled, at a desktop's size and in light."""
    pages = {}

    def visit(stop):
        if stop.user not in pages:
            pages[stop.user] = page = browser.new_context(base_url=installation.address).new_page()
            page.set_default_timeout(90_000)
            page.add_init_script(_COUNT_REQUESTS + script)
            if stop.user:
                page.goto("/admin/login/")
                _sign_in(page, stop.user)
        page = pages[stop.user]
        page.evaluate("document.documentElement.hidden = true")  # or the last page would be drawn anew, twice
        page.set_viewport_size(DESKTOP)
        page.emulate_media(color_scheme="light")
        assert page.goto(stop.address).status == stop.status, stop.name
        if stop.then:
            stop.then(page)
        page.wait_for_function(_IS_SETTLED)
        return page

    try:
        yield visit
    finally:
        for page in pages.values():
            page.context.close()


def show(page, size, theme):
    """Charts are hidden meanwhile, so that they are drawn once and not for each of the two changes."""
    page.evaluate(_DISPLAY_CHARTS, "none")
    page.set_viewport_size(size)
    page.emulate_media(color_scheme=theme)
    page.wait_for_function("(theme) => [theme, undefined].includes(document.documentElement.dataset.theme)", arg=theme)
    page.evaluate(_DISPLAY_CHARTS, "")
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


_DISPLAY_CHARTS = """(how) => document.querySelectorAll(".plot").forEach((plot) => (plot.style.display = how))"""
_COUNT_REQUESTS = """
    const send = fetch;
    window.requests = 0;
    window.fetch = (...given) => (window.requests++, send(...given).finally(() => window.requests--));
"""
_IS_SETTLED = """() => !window.requests && !document.querySelector("[aria-busy=true], .preview:is(.stale, .waiting)")
    && [...document.querySelectorAll(".plot")].every((at) => !at.offsetParent || at.querySelector("svg, canvas"))"""
