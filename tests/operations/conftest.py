import pytest

from tests.support.packages import build_wheel, install


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    return build_wheel(tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="session")
def wheel_commands(wheel, tmp_path_factory):
    """The folder of commands of an installed wheel."""
    return install(str(wheel), tmp_path_factory.mktemp("installed"))
