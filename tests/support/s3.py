"""moto's stand-in for S3, on loopback."""

import os

import requests
from moto.server import ThreadedMotoServer

from tests.support.machine import free_port


class S3Server:
    """One bucket. `stop` and `start` keep its objects."""

    def __init__(self):
        self.port = free_port()
        self.bucket = f"http://127.0.0.1:{self.port}/flarebook-{self.port}"
        self.client = requests.Session()
        self.client.trust_env = False
        # All is stated, so that boto3 looks nowhere else for an address or keys.
        self.environment = {
            "S3_BUCKET": f"flarebook-{self.port}",
            "S3_ENDPOINT_URL": f"http://127.0.0.1:{self.port}",
            "S3_REGION": "us-east-1",
            "AWS_ACCESS_KEY_ID": "dummy",
            "AWS_SECRET_ACCESS_KEY": "dummy",
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": os.devnull,
            "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
            "no_proxy": "127.0.0.1",
        }

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.server = ThreadedMotoServer("127.0.0.1", self.port, verbose=False)
        self.server.start()

    def stop(self):
        self.server.stop()

    def make_bucket(self):
        self.client.put(self.bucket).raise_for_status()

    def count_objects(self) -> int:
        return self.client.get(self.bucket).text.count("<Key>")
