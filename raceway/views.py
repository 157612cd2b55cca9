from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from catalog.models import Revision


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    try:
        Revision.current()
    except Error:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
