import pytest

import lorenz_widget as lw


@pytest.fixture
def panel():
    made = lw.LorenzPanel()
    yield made
    made.close()


@pytest.fixture
def table():
    return {
        "income": [10, 20, 35, 60, 15, 90, None, 40],
        "wealth": [0, 50, 20, 400, 5, 300, 10, 70],
        "weight": [3, 2, 1, 1, 2, 0.5, 1, 1],
        "region": ["north", "south"] * 4,
    }
