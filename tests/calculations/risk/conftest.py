import numpy as np
import pytest


@pytest.fixture(autouse=True)
def no_numerical_trouble():
    with np.errstate(divide="raise", over="raise", invalid="raise"):
        yield
