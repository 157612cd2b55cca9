"""What it costs and who ordered it: prices, basket, enquiries, quotes and orders."""

import compatibility

compatibility.install()
