"""The check of an instrument, /data/checkNNNN.rec, and what it shows."""

from tcmeter.measure.arithmetic import square_root
from tcmeter.storage import documents
from tcmeter.storage.documents import whole
from tcmeter.storage.settings import TEMPERATURES_MC
from tcmeter.thermometry.decision import RULES, verdict
from tcmeter.thermometry.units import UNITS, divide_rounded, to_unit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Check
    from tcmeter.storage.disk import Disk
    from tcmeter.thermometry.decision import Verdict

VERSION = 1
LONGEST_NAME = 12
LARGEST_LIMIT_MC = 50_000


def file_name(number: int) -> str:
    return "check%04d.rec" % number


def decode(data: bytes) -> "Check":
    """Raises ValueError, naming the cause. The set-up is left to `setups.parse_setup`."""
    check = documents.decode(data, "check", VERSION)
    whole(check.get("number"), 1, 9999)
    whole(check.get("limit_mc"), 1, LARGEST_LIMIT_MC)
    for key in ("indicated_mc", "reference_mc"):
        whole(check.get(key), -400_000, TEMPERATURES_MC[-1] + 100_000)
    for key in ("meter_uncertainty_mc", "probe_uncertainty_mc", "stable_band_mc", "stable_s"):
        whole(check.get(key), 0, 99_999_999)
    for key in ("raw_nv", "raw_cold_junction_mc"):
        whole(check.get(key), -200_000_000, 200_000_000)
    for key in ("instrument", "serial", "firmware", "cold_junction_source", "scheme"):
        text = check.get(key)
        if not isinstance(text, str) or len(text) > 32 or not all(" " <= one < "~" for one in text):
            raise ValueError("its %s is not plain text" % key)
    when = check.get("wall_time", ())
    if when is not None:
        if not isinstance(when, list) or len(when) != 6:
            raise ValueError("its time is malformed")
        for part in when:
            whole(part, 0, 9999)
    if check.get("unit") not in UNITS or check.get("rule") not in RULES:
        raise ValueError("it has no known unit and rule")
    if not isinstance(check.get("simulated"), bool) or "setup" not in check:
        raise ValueError("it is incomplete")
    return check  # type: ignore[return-value]


def load(disk: "Disk", number: int, damaged: list[str]) -> "Check | None":
    return documents.load(disk, file_name(number), decode, damaged)


def save(disk: "Disk", check: "Check") -> None:
    documents.save(disk, file_name(check["number"]), documents.encode("check", VERSION, check))


def assess(check: "Check") -> "tuple[int, int, int, int, Verdict]":
    """Its reading, the probe's, the limit and U, in hundredths of the unit; and the verdict.

    It is judged by these very figures, so that anyone who reads them comes to the same verdict.
    """
    unit = check["unit"]
    indicated = divide_rounded(to_unit(check["indicated_mc"], unit), 10)
    reference = divide_rounded(to_unit(check["reference_mc"], unit), 10)
    limit = divide_rounded(to_unit(check["limit_mc"], unit, True), 10)
    u_mc = square_root(check["meter_uncertainty_mc"] ** 2 + check["probe_uncertainty_mc"] ** 2)
    u = (to_unit(u_mc, unit, True) + 9) // 10
    return indicated, reference, limit, u, verdict(indicated - reference, limit, u, check["rule"])
