"""The picture on the first page."""

from .document import picture_of as picture_of
