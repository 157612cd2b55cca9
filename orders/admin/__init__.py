from orders.admin import company, prices, users

__all__ = ["company", "prices", "users"]
