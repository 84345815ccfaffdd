import pytest
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import BENCHMARK, write_text

from nchange.files import read_instance
from nchange.files._instances.example import example_ward


@pytest.mark.parametrize("name", ["ward.xlsx", "ward"])
def test_the_template_reads_with_no_notice_and_is_not_overwritten(nchange, name):
    assert nchange(f"template {name}").code == 0
    assert nchange(f"convert {name} copy").err == ""
    assert read_instance("copy") == example_ward()
    again = nchange(f"template {name}")
    assert again.code == 2 and "already exists" in again.err
    assert nchange(f"template {name} --force").code == 0


def test_a_conversion_through_every_format_loses_nothing(nchange, tmp_path):
    write_text(tmp_path, BENCHMARK, "a.txt")
    for step in ("a.txt b.xlsx", "b.xlsx c", "c d.txt"):
        assert nchange(f"convert {step}").code == 0
    assert read_instance("d.txt") == read_instance("a.txt")


@pytest.mark.parametrize(
    ("target", "message"), [("a.txt", "no room for the Rules table"), ("a.pdf", "give it .xlsx")]
)
def test_a_conversion_that_cannot_be_made_writes_nothing(nchange, tmp_path, target, message):
    nchange("template ward")
    outcome = nchange(f"convert ward {target}")
    assert outcome.code == 2 and message in outcome.err
    assert not (tmp_path / target).exists()
