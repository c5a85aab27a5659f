from railcase.settings.accounts import *  # noqa: F403
from railcase.settings.base import *  # noqa: F403
from railcase.settings.installation import *  # noqa: F403
