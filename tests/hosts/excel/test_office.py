"""What `doctor` makes of the registry, which is a dictionary here. The keys were not seen on a real computer."""

import pytest

from rfr_xl._hosts.excel import office, registry

OFFICE = r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0"
POLICY = r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0"
DEFENDER = r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
EXCEL = {r"HKEY_CLASSES_ROOT\Excel.Application\CurVer": {"": "Excel.Application.16"}}


@pytest.mark.parametrize(
    ("keys", "status", "words"),
    [
        ({}, "ok", "none of the settings"),
        ({rf"{POLICY}\Common": {"vbaoff": 1}}, "FAIL", "VBA is turned off"),
        ({rf"{OFFICE}\Excel\Security": {"disablealladdins": 1}}, "FAIL", "all add-ins are disabled"),
        ({rf"{OFFICE}\Excel\Security": {"requireaddinsig": 1}}, "warn", "must be signed"),
        ({rf"{OFFICE}\Common": {"vbaoff": 1}, rf"{POLICY}\Common": {"vbaoff": 0}}, "ok", "none of the settings"),
        (
            {rf"{OFFICE}\Excel\Resiliency\DisabledItems": {"1": r"C:\RFR_XL.xlam".encode("utf-16-le")}},
            "FAIL",
            "Excel has disabled",
        ),
        ({DEFENDER: {"92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "1"}}, "warn", "Block Win32 API calls"),
        ({r"HKEY_CLASSES_ROOT\Excel.Application\CurVer": {"": "Excel.Application.14"}}, "FAIL", "too old"),
        ({r"HKEY_CLASSES_ROOT\Excel.Application\CurVer": {}}, "FAIL", "not found on this computer"),
    ],
)
def test_a_setting_that_blocks_the_add_in_is_named(monkeypatch, keys, status, words):
    monkeypatch.setattr(registry, "values", lambda path: (EXCEL | keys).get(path, {}))
    finding = office.findings()[-1]
    assert (finding.status.value, words in finding.detail) == (status, True)
