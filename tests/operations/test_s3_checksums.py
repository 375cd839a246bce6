"""What boto3 sends to a store other than Amazon's. moto takes anything, so the requests themselves are read."""

import json

from tests.support.s3 import S3Server
from tests.support.server import Server

ROUND_TRIPS = """
import json
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage as storage

sent = set()
note = lambda request, event_name, **_: sent.update([event_name, *map(str.lower, request.headers)])
storage.connection.meta.client.meta.events.register("before-send.s3", note)
for content in (b"small", bytes(9 * 2**20)):
    name = storage.save("file", ContentFile(content))
    assert storage.open(name).read() == content
    storage.delete(name)
print(json.dumps(sorted(sent)))
"""


def test_checksums_are_sent_only_if_the_operator_asks(tmp_path):
    def checksum_headers(**more):
        done = Server(tmp_path, **s3.environment, **more).run("shell", "--no-imports", "-c", ROUND_TRIPS)
        assert done.returncode == 0, done.stderr
        sent = json.loads(done.stdout)
        assert {"before-send.s3.PutObject", "before-send.s3.UploadPart"} <= set(sent)
        return [name for name in sent if "checksum" in name or name == "x-amz-trailer"]

    with S3Server() as s3:
        s3.make_bucket()
        assert checksum_headers() == []
        assert "x-amz-checksum-crc32" in checksum_headers(AWS_REQUEST_CHECKSUM_CALCULATION="when_supported")
