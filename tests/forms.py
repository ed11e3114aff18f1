"""A page's form, as a browser would send it."""

import html
import re
import threading
from html.parser import HTMLParser

from django.db import connection


class _Forms(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found, self._open = [], None
        self.feed(page)

    def handle_starttag(self, tag, pairs):
        given = dict(pairs)
        if tag == "form":
            self.found.append(({}, given))
        elif tag == "select" and "name" in given:
            self._chosen, self._is_single = self.found[-1][0].setdefault(given["name"], []), "multiple" not in given
        elif tag in ("datalist", "select"):
            self._chosen, self._is_single = [], False
        elif tag == "option" and ("selected" in given or (self._is_single and not self._chosen)):
            self._chosen[:] = [given["value"]] if self._is_single else [*self._chosen, given["value"]]
        elif tag == "textarea":
            self._open = self.found[-1][0][given["name"]] = [""]
        elif tag == "input" and "name" in given and given.get("type") not in ("submit", "file"):
            is_box = given.get("type") == "checkbox"
            if not is_box or "checked" in given:
                self.found[-1][0].setdefault(given["name"], []).append(given.get("value", "on" if is_box else ""))

    def handle_data(self, text):
        if self._open:
            self._open[0] += text.removeprefix("\n")

    def handle_endtag(self, tag):
        self._open = None


class Form:
    """The last form on a page that has the field `having`."""

    def __init__(self, client, page, having="form_token"):
        if isinstance(page, str):
            page = client.get(page)
        request = page.wsgi_request
        self.fields, attributes = [form for form in _Forms(page.text).found if having in form[0]][-1]
        self.client, self.address = client, attributes.get("action") or request.get_full_path()

    def __getitem__(self, name):
        return self.fields[name][0]

    def send(self, **changes):
        """None unticks a box."""
        return self.client.post(self.address, {k: v for k, v in (self.fields | changes).items() if v is not None})


def words_in(page, element_id="content"):
    """What a reader sees within the element with this id, on one line."""
    tag, rest = re.search(rf'<(\w+)[^<>]* id="{element_id}"[^<>]*>(.*)', page.text, re.S).groups()
    depth = 1
    for found in re.finditer(rf"<(/?){tag}\b", rest):
        if not (depth := depth + (-1 if found[1] else 1)):
            break
    inner = re.sub(r"<(script|svg)\b.*?</\1>", "", rest[: found.start()], flags=re.S)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", inner)).split())


def at_once(*actions):
    """What each returns, when they start at the same moment on connections of their own."""
    outcomes, start = [None] * len(actions), threading.Barrier(len(actions))

    def act(index):
        start.wait()
        try:
            outcomes[index] = actions[index]()
        except Exception as error:
            outcomes[index] = error
        finally:
            connection.close()

    threads = [threading.Thread(target=act, args=[index]) for index in range(len(actions))]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    return outcomes
