"""What can be bought: the makers' tables, kept in the database and held in memory."""

import compatibility

compatibility.install()
