import pytest

from sk6812_tools.capture import read_capture


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("captures") / "capture"

    def write_and_read(content, *arguments):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_capture(path, *arguments)

    return write_and_read
