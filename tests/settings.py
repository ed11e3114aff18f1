"""The real settings, kept away from the developer's own data."""

import atexit
import os
import shutil
import tempfile

os.environ["THERMOSERVER_HOME"] = tempfile.mkdtemp(prefix="thermoserver-tests-")
atexit.register(shutil.rmtree, os.environ["THERMOSERVER_HOME"], ignore_errors=True)
os.environ.pop("REDIS_URL", None)
os.environ["DATABASE_URL"] = os.environ.pop("THERMOSERVER_TEST_DATABASE_URL", "")

from thermoserver.settings import *  # noqa: E402, F403
from thermoserver.settings import DATA_FOLDER, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory: threads and locks then behave as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_FOLDER / "test.sqlite3")}
LEASE_SECONDS = 3600.0  # tests end leases themselves; a busy machine must not
PREVIEW_SECONDS = 80.0  # so that a busy machine still previews
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each client would list all static files anew
