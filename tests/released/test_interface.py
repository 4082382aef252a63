"""All that the releases offered is still there. More may be, so nothing is compared whole."""

import runpy
from importlib import import_module
from importlib.util import find_spec
from operator import attrgetter

import pytest

from tests.released import probes

OFFERED = {release: probes.offered(release) for release in probes.RELEASES}
pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules:RuntimeWarning")


def each(part):
    return [(release, entry) for release, offered in OFFERED.items() for entry in offered[part]]


@pytest.mark.parametrize(("release", "module"), each("names"))
def test_a_module_imports_with_its_names(release, module):
    found = import_module(module)
    for name in OFFERED[release]["names"][module].split():
        attrgetter(name)(found)


@pytest.mark.parametrize(("release", "name"), each("arguments"))
def test_a_documented_call_takes_its_arguments_and_needs_no_others(release, name):
    then, now = OFFERED[release]["arguments"][name], probes.arguments_of(name)
    assert now["positional"][: len(then["positional"])] == then["positional"]
    assert set(then["keyword"]) <= {*now["positional"], *now["keyword"]}
    assert set(now["required"]) <= set(then["required"])


@pytest.mark.parametrize(("release", "command"), each("flags"))
def test_a_command_takes_its_flags_and_choices(release, command):
    assert set(OFFERED[release]["flags"][command]) <= set(probes.flags_of(command))


@pytest.mark.parametrize("script", sorted({name for _, name in each("scripts without flags")}))
def test_a_script_without_flags_loads_and_has_a_main_part(script):
    """Running it would take the real recordings, and minutes."""
    runpy.run_module(script)
    assert "__main__" in find_spec(script).loader.get_code(script).co_consts


@pytest.mark.parametrize("release", OFFERED)
def test_json_keeps_its_keys(release, tmp_path):
    now = probes.json_keys(tmp_path, release)
    lost = {kind: set(keys) - set(now[kind]) for kind, keys in OFFERED[release]["json"].items()}
    assert not any(lost.values()), lost
