from records.models.attachments import Attachment
from records.models.base import About, Record, about, model_of, tracked, unique
from records.models.details import detail, details_of
from records.models.evidence import Evidence, Lapse, Method, Pin, is_current
from records.models.history import Change, Revision, Seal
from records.models.people import Signature, User
from records.models.replies import Reply
from records.models.rewrites import Rewrite
from records.models.work import Duty, Job, Notice

__all__ = [
    "About",
    "Attachment",
    "Change",
    "Duty",
    "Evidence",
    "Job",
    "Lapse",
    "Method",
    "Notice",
    "Pin",
    "Record",
    "Reply",
    "Revision",
    "Rewrite",
    "Seal",
    "Signature",
    "User",
    "about",
    "detail",
    "details_of",
    "is_current",
    "model_of",
    "tracked",
    "unique",
]
