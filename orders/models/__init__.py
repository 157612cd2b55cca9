from orders.models.deliveries import OrderLine, Shipment, ShipmentLine
from orders.models.enquiries import BasketLine, Enquiry, EnquiryLine, SavedConfiguration
from orders.models.messages import Attachment, Message
from orders.models.parties import ApiToken, Company, Customer
from orders.models.prices import OptionSurcharge, Price, PriceList, QuantityBreak, TaxRate
from orders.models.quotes import Document, Order, Quote, QuoteLine
from orders.models.records import Counter, Event, Mail

__all__ = [
    "ApiToken",
    "Attachment",
    "BasketLine",
    "Company",
    "Counter",
    "Customer",
    "Document",
    "Enquiry",
    "EnquiryLine",
    "Event",
    "Mail",
    "Message",
    "OptionSurcharge",
    "Order",
    "OrderLine",
    "Price",
    "PriceList",
    "QuantityBreak",
    "Quote",
    "QuoteLine",
    "SavedConfiguration",
    "Shipment",
    "ShipmentLine",
    "TaxRate",
]
