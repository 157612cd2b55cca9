from orders.admin import company, prices

__all__ = ["company", "prices"]
