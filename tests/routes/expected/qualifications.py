from datetime import date

from maintenance.models import Qualification
from records.models import User
from tests.routes.expected.rights import ENGINEER, MANAGER, SAFETY, resource

resource("qualifications", ENGINEER | SAFETY | MANAGER, files=True)


def add_samples():
    Qualification.objects.create(user=User.objects.get(username="maintainer"), until=date(2099, 1, 1))
