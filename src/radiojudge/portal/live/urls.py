from radiojudge.portal.access import ANYONE, PANEL
from radiojudge.portal.live import views
from radiojudge.portal.routes import action, form, page

urlpatterns = [
    page("contests/<slug:contest>/live/", views.scoreboard, ANYONE),
    # Slow, so that a post never waits for the contest's lock.
    action("api/contests/<slug:contest>/scores", views.post_score, ANYONE, csrf_exempt=True, slow=True),
    form("desk/contests/<slug:contest>/live/", views.keys, PANEL),
    action("desk/contests/<slug:contest>/live/<int:number>/renew/", views.renew_key, PANEL),
    action("desk/contests/<slug:contest>/live/<int:number>/remove/", views.remove_key, PANEL),
]
