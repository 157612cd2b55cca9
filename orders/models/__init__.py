from orders.models.enquiries import BasketLine, Enquiry, EnquiryLine, SavedConfiguration
from orders.models.parties import ApiToken, Company, Customer
from orders.models.prices import OptionSurcharge, Price, PriceList, QuantityBreak, TaxRate
from orders.models.quotes import Document, Order, Quote, QuoteLine
from orders.models.records import Counter, Event, Mail

__all__ = [
    "ApiToken",
    "BasketLine",
    "Company",
    "Counter",
    "Customer",
    "Document",
    "Enquiry",
    "EnquiryLine",
    "Event",
    "Mail",
    "OptionSurcharge",
    "Order",
    "Price",
    "PriceList",
    "QuantityBreak",
    "Quote",
    "QuoteLine",
    "SavedConfiguration",
    "TaxRate",
]
