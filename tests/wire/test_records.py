from dataclasses import replace

import pytest

from provercal_wire import FormatError, records
from provercal_wire.signatures import Signer, controller_name

SIGNER, STRANGER = Signer(bytes(32)), Signer(bytes(range(32)))
RECORD = records.Record(
    controller_name(SIGNER.public_key), 1, "", "J-1", "abandoned", "rain", "0.1.0", {}, {}, []
)


def test_signatures_are_those_of_rfc_8032():
    signer = Signer(
        bytes.fromhex("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60")
    )
    assert signer.public_key.startswith("d75a980182b10ab7d54bfed3c964073a")
    assert signer.sign(b"").startswith("e5564300c360ac729086e2cc806e828a")


def test_a_sealed_record_opens():
    assert records.read_verified(records.sign(RECORD, SIGNER), SIGNER.public_key) == RECORD


def test_a_change_to_any_byte_of_the_body_is_seen():
    sealed = records.sign(RECORD, SIGNER)
    for at in range(sealed.index(b"\n") + 1, len(sealed)):
        with pytest.raises(FormatError, match="altered"):
            records.read_verified(sealed[:at] + bytes([sealed[at] ^ 1]) + sealed[at + 1 :])


def test_another_key_cannot_pass_for_the_controllers():
    with pytest.raises(FormatError, match="names one controller"):
        records.read_verified(records.sign(RECORD, STRANGER))
    own = replace(RECORD, controller=controller_name(STRANGER.public_key))
    with pytest.raises(FormatError, match="another controller's key"):
        records.read_verified(records.sign(own, STRANGER), SIGNER.public_key)


def test_a_newer_format_is_refused_as_that():
    newer = records.sign(RECORD, SIGNER).replace(b'_record":1', b'_record":2')
    with pytest.raises(FormatError, match="newer"):
        records.read_verified(newer)
