from pathlib import Path

import pytest

from model import FuzzySiteError
from model.cpp_runtime import load_cpp_runtime


@pytest.mark.parametrize(("holders", "used"), [({"", "shiboken6"}, ""), ({"shiboken6"}, "shiboken6")])
def test_qts_copy_serves_where_the_computer_has_none(holders, used):
    loaded = []

    def load(path):
        if (holder := Path(path).parent.name) not in holders:
            raise FileNotFoundError(path)
        loaded.append(holder)

    load_cpp_runtime(load)
    assert loaded == [used]


def test_a_missing_runtime_is_named_with_its_cure():
    def load(path):
        raise FileNotFoundError(path)

    with pytest.raises(FuzzySiteError, match=r"MSVCP140\.dll.*Visual C\+\+ Redistributable"):
        load_cpp_runtime(load)
