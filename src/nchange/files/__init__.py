"""Read and write instances and rosters."""

from nchange.files._instances.formats import read_instance, write_instance
from nchange.files._reports.writer import write_roster
from nchange.files._roster_readers.reader import read_roster

__all__ = ["read_instance", "read_roster", "write_instance", "write_roster"]
