"""How people write and read things: figures with units, form fields, order codes, sentences and links."""
