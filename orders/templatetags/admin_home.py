"""What the admin's first page shows beside its tables."""

from django import template

from catalog import snapshot
from catalog.models import Maker, RailProfile, Series
from catalog.snapshot import grouped
from orders.desk import checklist
from orders.models import Enquiry

register = template.Library()


@register.inclusion_tag("admin/checklist.html")
def setup_checklist() -> dict[str, object]:
    items = checklist.items()
    done = sum(item.done for item in items)
    return {"items": items, "done": done, "total": len(items), "unfinished": done < len(items)}


@register.simple_tag
def sizes_by_series() -> list[tuple[Series, list[RailProfile]]]:
    return list(grouped(snapshot.current().rows(RailProfile), lambda profile: profile.series).items())


@register.simple_tag
def unconfirmed_makers() -> list[Maker]:
    return [maker for maker in snapshot.current().active(Maker) if not maker.confirmed]


@register.simple_tag
def new_enquiries() -> int:
    return Enquiry.objects.filter(status=Enquiry.Status.NEW).count()
