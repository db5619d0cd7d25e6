from django.urls import include, path

from radiojudge.portal.access import ANYONE, JUDGES, PANEL, PANEL_AND_REFEREES
from radiojudge.portal.recordings.views import listening, player, reviewing, uploading
from radiojudge.portal.routes import action, form, page

# For a browser without scripts, which sends whole files. With them, a file of any size comes in small pieces.
_UPLOAD = {"most_bytes": 210 * 2**20, "slow": True}

_desk = [
    page("", reviewing.recordings, PANEL),
    page("station/", reviewing.station, PANEL),
    action("station/align/", reviewing.align, JUDGES),
    action("station/unalign/", reviewing.unalign, JUDGES),
    action("station/assess/", reviewing.assess, JUDGES),
    page("files/<int:number>/", reviewing.original, PANEL),
    form("hand-in/", uploading.hand_in, PANEL_AND_REFEREES, **_UPLOAD),
    action("hand-in/remove/", uploading.put_aside, PANEL_AND_REFEREES),
    page("listen/", listening.listen, PANEL),
    action("listen/mark/", listening.mark, JUDGES),
    page("minute/", player.minute, PANEL),
    page("place/", player.place, PANEL),
    page("clip.wav", player.sound, PANEL),
    page("clip.png", player.picture, PANEL),
]
urlpatterns = [
    form("receipts/<slug:receipt>/recording/", uploading.send, ANYONE, **_UPLOAD),
    action("receipts/<slug:receipt>/recording/remove/", uploading.take_back, ANYONE),
    path("desk/contests/<slug:contest>/recordings/", include(_desk)),
]
