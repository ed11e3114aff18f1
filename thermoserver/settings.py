"""Django's settings. What an operator may choose comes from the environment; docs/running.md lists it."""

import os
from datetime import timedelta
from importlib.metadata import version

from thermoserver import environment

DATA_FOLDER = environment.data_folder()
DATABASES = {"default": environment.database(DATA_FOLDER)}
BROKER_URL = os.environ.get("REDIS_URL", "") if os.environ.get("DATABASE_URL") else ""
TEAM_MODE = bool(BROKER_URL)
CONNECTIONS = environment.positive("THERMOSERVER_CONNECTIONS", 8)
ALIVE_FILE = os.environ.get("THERMOSERVER_ALIVE_FILE", "")
LEASE_SECONDS = environment.positive("THERMOSERVER_LEASE_SECONDS", 15.0)
MOST_QUEUED = environment.positive("THERMOSERVER_MOST_QUEUED", 5000)
PREVIEW_SECONDS = environment.positive("THERMOSERVER_PREVIEW_SECONDS", 2.0)
HELPERS = environment.positive("THERMOSERVER_HELPERS", 2)
HELPER_SECONDS = environment.positive("THERMOSERVER_HELPER_SECONDS", 300.0)
HELPER_MEGABYTES = environment.positive("THERMOSERVER_HELPER_MEGABYTES", 2048)
REQUESTS_PER_MINUTE = environment.positive("THERMOSERVER_REQUESTS_PER_MINUTE", 12_000)

SECRET_KEY = environment.secret_key(DATA_FOLDER)
SIGNING_KEY_FILE = os.environ.get("THERMOSERVER_SIGNING_KEY", "").strip()
SIGNING_PASSWORD = os.environ.get("THERMOSERVER_SIGNING_PASSWORD", "")
DEBUG = environment.flag("THERMOSERVER_DEBUG")
LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS = [*LOOPBACK_HOSTS, *environment.words("THERMOSERVER_HOSTS")]
DATA_UPLOAD_MAX_MEMORY_SIZE = 20_000_000

TRUSTED_PROXY = environment.proxy("THERMOSERVER_PROXY")
SECURE_SSL_REDIRECT = environment.flag("THERMOSERVER_HTTPS", default=TEAM_MODE or bool(TRUSTED_PROXY))
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
SECURE_HSTS_SECONDS = 365 * 86_400 if SECURE_SSL_REDIRECT else 0
SECURE_REDIRECT_EXEMPT = ["^healthz$"]

INSTALLED_APPS = [
    "thermoserver",
    "thermoserver.audit",
    "thermoserver.packages",
    "thermoserver.queue",
    "thermoserver.runs",
    "materials",
    "thermoserver.projects",
    "thermoserver.accounts",
    "thermoserver.core",
    "thermoserver.workbench.apps.SiteConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "axes",
    "simple_history",
]
MIDDLEWARE = [
    "thermoserver.security.PlainHttpOnLoopback",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "thermoserver.core.kept_typing.KeepTyping",
    "thermoserver.core.once.OncePerForm",
    "thermoserver.core.heavy.NoticeHandOver",
    "thermoserver.core.refusals.Refuse",
]
CSRF_FAILURE_VIEW = "thermoserver.core.kept_typing.csrf_failure"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["thermoserver.core.form_tokens"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
ROOT_URLCONF = "thermoserver.urls"
WSGI_APPLICATION = "thermoserver.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
LANGUAGE_CODE = "en-gb"
TIME_ZONE = environment.time_zone("THERMOSERVER_TIME_ZONE")

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By name and address together, so that nobody can lock a colleague out from another machine.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_ENABLE_RETRY_AFTER_HEADER = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_CLIENT_IP_CALLABLE = "thermoserver.security.client_address"
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_SENSITIVE_PARAMETERS: list[str] = []  # the log names who failed, and from where
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
REST_KNOX = {"TOKEN_TTL": timedelta(days=365)}
KNOX_TOKEN_MODEL = "knox.AuthToken"  # its default, which a migration can only read from here

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # serves from the packages, with no collectstatic step
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "thermoserver.accounts.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["thermoserver.api.limits.RateLimit"],
    "DEFAULT_PARSER_CLASSES": ["thermoserver.api.limits.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "thermoserver.api.limits.Pagination",
    "DEFAULT_SCHEMA_CLASS": "thermoserver.api.openapi.Schema",
    "EXCEPTION_HANDLER": "thermoserver.api.refusals.handle_exception",
    "UNICODE_JSON": False,  # a refusal may quote half a surrogate pair, which UTF-8 cannot hold
}
SPECTACULAR_SETTINGS = {
    "TITLE": "thermoserver",
    "DESCRIPTION": "Bare numbers are SI, with temperatures in °C. Sign in with `Authorization: Token ...`.",
    "VERSION": version("thermoserver"),
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},  # it warns of every request that waits for a thread
    },
}
