from orders.models.deliveries import OrderChange, OrderLine, Shipment, ShipmentLine
from orders.models.enquiries import BasketLine, Enquiry, EnquiryLine, SavedConfiguration
from orders.models.messages import Attachment, Message
from orders.models.parties import Address, ApiToken, Company, Customer, Person
from orders.models.prices import Markup, OptionSurcharge, OwnArticle, Price, PriceList, QuantityBreak, TaxRate
from orders.models.quotes import Document, Order, Quote, QuoteLine
from orders.models.records import Counter, Event, Mail

__all__ = [
    "Address",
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
    "Markup",
    "Message",
    "OptionSurcharge",
    "Order",
    "OrderChange",
    "OrderLine",
    "OwnArticle",
    "Person",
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
