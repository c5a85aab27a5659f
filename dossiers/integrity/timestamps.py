"""RFC 3161 timestamps, which show when a signature was made. Import it late, as pyHanko is slow to load."""

from collections.abc import Callable
from datetime import UTC

from asn1crypto import tsp
from pyhanko.sign.timestamps import TimeStamper
from pyhanko.sign.validation.status import TimestampSignatureStatus

from records.errors import Refused

# Sends an encoded request to an authority, and gives its encoded reply.
Exchange = Callable[[bytes], bytes]


class Stamper(TimeStamper):
    def __init__(self, exchange: Exchange) -> None:
        super().__init__()
        self.exchange = exchange

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        return tsp.TimeStampResp.load(self.exchange(req.dump()))


def in_words(status: TimestampSignatureStatus) -> str:
    """Trust in the authority, like trust in the signer, is the reader's to give."""
    if not (status.intact and status.valid):
        raise Refused("Its timestamp was altered, or is that of another signature.")
    authority = status.signing_cert
    return (
        f"Timestamped {status.timestamp.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC by: "
        f"{authority.subject.human_friendly}. That certificate's SHA-256: {authority.sha256.hex()}"
    )
