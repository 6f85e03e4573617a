"""The map: a north-up sheet of any world, with its lettering and legend."""

from viewer.render.views.map.view import LiveMapView, MapView

__all__ = ["LiveMapView", "MapView"]
