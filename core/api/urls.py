from rest_framework.routers import SimpleRouter

from core.api import views

router = SimpleRouter()
router.register("jobs", views.JobViewSet)
router.register("changes", views.ChangeViewSet)
router.register("members", views.MemberViewSet)
router.register("invitations", views.InvitationViewSet)
router.register("tokens", views.TokenViewSet)
urlpatterns = router.urls
