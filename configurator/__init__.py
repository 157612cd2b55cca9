"""What fits: from an application to ranked, checked sets and their documents."""

import compatibility

compatibility.install()
