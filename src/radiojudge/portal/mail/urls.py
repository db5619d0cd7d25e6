"""The robot's routes. Only the administrator may say where the server connects to."""

from django.urls import include, path

from radiojudge.portal.access import ADMINISTRATOR, JUDGES, PANEL
from radiojudge.portal.mail import views
from radiojudge.portal.routes import action, form, page

_desk = [
    page("", views.letters, PANEL),
    action("poll/", views.poll_now, PANEL),
    form("settings/", views.mailbox_settings, ADMINISTRATOR),
    action("settings/check/", views.check_connection, ADMINISTRATOR, slow=True),
    page("<int:number>/", views.letter_page, PANEL),
    page("<int:number>/file/", views.letter_file, PANEL),
    action("<int:number>/take/", views.take_logs, JUDGES),
    action("<int:number>/answer/", views.send_answer, JUDGES),
]
urlpatterns = [path("desk/contests/<slug:contest>/mail/", include(_desk))]
