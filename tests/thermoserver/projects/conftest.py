import pytest


class Caller:
    """A user's calls to the API, each with the status that it must get."""

    def __init__(self, user, client):
        self.user, self.client = user, client

    def send(self, method, route, body=None, status=200):
        reply = getattr(self.client, method)(f"/api/v1/{route}", body)
        assert reply.status_code == status, reply.content
        return reply.json() if reply.content else None

    def get(self, route, status=200, **query):
        return self.send("get", route, query, status)

    def post(self, route, body, status=201):
        return self.send("post", route, body, status)

    def cover(self, run, status=200, **changes):
        return self.send("patch", f"runs/{run}/cover/", changes, status)

    def run(self, status=202, inputs=None, **beside):
        return self.post("runs/", {"calculator": "probe", "inputs": inputs or {}, **beside}, status).get("id")

    def project(self, name="School", members=None, **details):
        made = self.post("projects/", {"name": name, **details})["id"]
        for user, role in (members or {}).items():
            self.post(f"projects/{made}/members/", {"user": user, "role": role})
        return made

    def sees(self):
        listed = self.get("runs/")
        assert listed["count"] == len(listed["results"])
        return {run["id"] for run in listed["results"]}


@pytest.fixture
def office(api, ada, ben, eve, probes, django_user_model):
    """Ada and Ben, who are a team; Eve and Kim, who are in none."""
    return [Caller(user, api(user)) for user in (ada, ben, eve, django_user_model.objects.create_user("kim"))]
