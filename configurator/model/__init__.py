"""The nouns that the other rooms share: an application, a product, a rating and a verdict."""
