"""The site: settings, root URLs and the `raceway` command."""

import compatibility

compatibility.install()
