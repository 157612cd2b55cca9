"""What fits: from an application to ranked, checked sets and their documents."""

from configurator import moved

moved.install()
