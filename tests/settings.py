"""The product's settings on a scratch folder, whatever the environment names."""

import atexit
import os
import shutil
import tempfile

for name in ("DATABASE_URL", "REDIS_URL", "FLAREBOOK_PRODUCTION", "S3_BUCKET"):
    os.environ.pop(name, None)
os.environ["FLAREBOOK_DATA"] = tempfile.mkdtemp(prefix="flarebook-tests-")
atexit.register(shutil.rmtree, os.environ["FLAREBOOK_DATA"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
