import pytest

from rfr_xl._study.mitigation import is_confirmed, is_doubtful, is_missing
from rfr_xl._study.model import NO, YES, Antenna
from rfr_xl._study.reference import OWNERS

# Model-labelled: what a hurried engineer might type.
PLACEHOLDERS = """\
-|0|?|...|x|XXX|\u200b|yes|OK|TRUE|n/a|N.A.|NA|n / a|Ｎ／Ａ|nil|No|No.|None|none!|Nothing|(none)|#N/A
TBD|T.B.D.|tbc|TODO|No access control|No warning signs at present
TBD - ask site|TBD. Bob knows.|TBD by installer|Fence TBD|Fence (TBC)|Fence?|Signs to be confirmed|Details to follow
To be determined after the survey|To be provided by the customer|Pending site survey|Fence pending|Unknown|Not sure
Ask site|Check with the landlord|Rooftop - ask Bob|Awaiting customer input|Will advise|Under review|Not yet decided
None at this time|None yet|None so far|None for now|None currently|None planned|None needed|None is required
None (rooftop)|None - low power|None. The antenna is on a roof.|None of the above|Currently none|Nothing at present
[masked] at this time|[insert mitigation here]|<describe the measures>|Mitigation: none|1. TBD|Mitigation required
N/A (rooftop)|N/A - the dish is on a mast|n/a, low power|Not applicable (rooftop)|Not required: see power|not needed
No mitigation|No mitigation is needed as the dish is high|No special measures required|No action|No - rooftop
No fence|No fence or signs yet|There is no mitigation at this time|No hazard|See above|Same as above|ditto|Within Limits
Mitigation is not required because of the height|There are no measures as the roof is high
Rooftop|Low power|asdf|Same as antenna 1|see email|Will add later today|In progress|WIP|Customer responsibility|Bob
To be added|FCC|Occupational|Controlled|moving|Ku band|Exempt|Safe|Complies with OET 65|Working on it
Coming soon|Standard
As per site|The antenna complies with all limits and poses no hazard|The signal is weak|Master copy|See attachment|待定
Fence removed|Not fenced|Unfenced|Open to the public|Unrestricted access|Publicly accessible|Public access|Not locked
Fence not installed|Fence is not required|Without a fence|Fence: no|Fence: none|Signs: N/A|Radome: No; Fence: No
There is no locked gate|Access is not restricted|Staff are not trained|No fence, no signs, no training
Access control: none
Needs a fence|Should be fenced|Need signs|Recommend a fence|Fence needed|e.g. fence, signs|Add signs
Access is not controlled|There is no fence, gate or sign"""
MEASURES = """\
Radome|Fence|围栏 (fence)|Clôture verrouillée: locked fence|Locked roof; signs at the hatch.
See the mitigation plan in Exhibit C.
No access|No public access: the roof is locked.|No one may enter while it transmits.|No entry without lockout
None may enter.|None of the public can reach the roof, which is locked.|None but trained staff hold a key.
None are allowed inside the fence.|Nothing can reach the beam: the dish is on a 20 m mast.|No. 2 gate is kept locked.
No further measures beyond the locked fence.|Not accessible to the public: a locked compound.|Notices on the fence
Nonconductive fence|Naval guards patrol the fence.|The terminal mutes pending reacquisition of the satellite.
Visitors must ask for an escort.|A fence will be installed before operation.|No fence, but the roof is locked.
Locked fence. No other measures are needed.|Locked fence [drawing 12]|No entry signs
Signs warn staff to check the lockout.
The transmitter is turned off during maintenance.|Mounted 5 m above the deck.|Installed out of reach.
Keep-out zone marked
Access to the roof is by permit only.|The public cannot reach the beam.
Power is reduced while staff are near.|Staff wear PPE.
The area is not publicly accessible.|Professionally installed.|Transmission ceases within 100 ms of a blockage.
Workers should lock out the transmitter.|Training is required for all staff.|The fence is not climbable.
The public does not have access to the roof.|Visitors need an escort."""


def cases(text):
    return [case for line in text.splitlines() for case in line.split("|")]


def antenna(text, confirmed=None, model="Hub"):
    return Antenna(model, 14.25, mitigation=text, mitigation_confirmed=confirmed)


@pytest.mark.parametrize("confirmed", [None, NO])
def test_no_words_confirm_a_mitigation(confirmed):
    assert not [text for text in cases(MEASURES) if is_confirmed(antenna(text, confirmed))]


@pytest.mark.parametrize("text", ["Locked fence.", "Rooftop", "Le toit est fermé à clé.", "屋顶上锁"])
def test_a_confirmed_text_counts_in_any_words_and_raises_no_doubt(text):
    assert is_confirmed(antenna(text, YES))
    assert not is_missing(antenna(text, YES))
    assert not is_doubtful(text)


@pytest.mark.parametrize("text", ["", " \n", "-", "?", "0", "\u200b"])
def test_an_empty_cell_cannot_be_confirmed(text):
    assert not is_confirmed(antenna(text, YES))
    assert is_missing(antenna(text, YES))


@pytest.mark.parametrize("text", OWNERS)
def test_an_examples_mitigation_counts_only_beside_its_own_antenna(text):
    assert is_confirmed(antenna(text, YES, OWNERS[text][0]))
    assert not is_missing(antenna(text, None, OWNERS[text][0]))
    for borrowed in (antenna(text, YES), antenna(f" {text.upper()}\n", YES)):
        assert is_missing(borrowed)
        assert not is_confirmed(borrowed)


def test_an_unconfirmed_placeholder_is_missing():
    assert [text for text in cases(PLACEHOLDERS) if not is_missing(antenna(text))] == []


def test_an_unconfirmed_measure_is_not_missing():
    assert [text for text in cases(MEASURES) if is_missing(antenna(text))] == []


def test_a_measure_raises_no_doubt_unless_it_also_denies_one():
    assert [text for text in cases(MEASURES) if is_doubtful(text)] == ["No fence, but the roof is locked."]


@pytest.mark.parametrize(
    "text",
    cases("There is no fence, gate or sign|None|n/a|N/A (rooftop)|TBD|Locked fence. Signs TBD.|Not fenced|No.")
    + cases("None at this time|No mitigation is needed|[insert mitigation here]|Fence removed|Not applicable"),
)
def test_a_denial_or_a_placeholder_is_doubtful(text):
    assert is_doubtful(text)
