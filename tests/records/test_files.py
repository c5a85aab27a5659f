import errno
import hashlib
import io
import os

import boto3
import pytest
from moto import mock_aws

from records.errors import Unavailable
from records.files import blobs

CONTENT = bytes(range(256)) * 1000
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return tmp_path


@pytest.fixture
def bucket(settings):
    """An S3 in memory, which opens no connection."""
    login = {"access_key": "test", "secret_key": "test", "region_name": "us-east-1"}
    with mock_aws():
        s3 = {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": {"bucket_name": "railcase", **login}}
        settings.STORAGES = settings.STORAGES | {"default": s3}
        made = boto3.resource("s3", region_name="us-east-1").create_bucket(Bucket="railcase")
        yield made


@pytest.mark.parametrize("place", ["folder", "bucket"])
def test_a_file_is_stored_once_under_its_hash(request, place):
    request.getfixturevalue(place)
    assert (list(blobs.stored_paths()), blobs.is_intact(SHA256)) == ([], False)
    assert [blobs.store(io.BytesIO(CONTENT)) for _ in range(2)] == [SHA256] * 2
    assert list(blobs.stored_paths()) == [f"files/{SHA256[:2]}/{SHA256}"]
    assert b"".join(blobs.download(SHA256, "a.bin").streaming_content) == CONTENT


def test_a_bucket_that_is_gone_refuses_with_its_cause(bucket):
    bucket.delete()
    with pytest.raises(Unavailable, match=r"could not be stored.*NoSuchBucket"):
        blobs.store(io.BytesIO(CONTENT))


def test_a_full_disk_leaves_nothing_behind(folder, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Unavailable, match="No space left"):
        blobs.store(io.BytesIO(CONTENT))
    assert [path for path in folder.rglob("*") if path.is_file()] == []
