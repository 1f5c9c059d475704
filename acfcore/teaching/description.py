"""The earlier names of three properties of a scenario, until the Lab's views use the front door."""

from operator import attrgetter

name_of, signature, notes_on = attrgetter("name"), attrgetter("signature"), attrgetter("notes")
