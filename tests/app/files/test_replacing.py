"""A file is written whole or not at all, and otherwise as if it were written in place."""

import os

import pytest

from app.files.replacing import replacing


def test_a_link_is_followed_and_a_private_file_stays_private(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file)
    with replacing(link) as target:
        target.write(b"new")
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (b"new", 0o600)
    assert link.is_symlink()
    assert set(tmp_path.iterdir()) == {file, link}


def test_a_pipe_is_written_to(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with replacing(pipe) as target:
            target.write(b"new")
        assert reader.read() == b"new"


def test_a_file_in_a_read_only_folder_is_written_in_place(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: path != tmp_path)  # also for root
    (file := tmp_path / "file").touch()
    with replacing(file) as target:
        target.write(b"new")
        assert list(tmp_path.iterdir()) == [file]
    assert file.read_bytes() == b"new"


def test_an_error_names_the_file_that_was_asked_for(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"out\.csv"), replacing(tmp_path / "no/out.csv"):
        pass
