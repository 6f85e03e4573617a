"""The two coordinate systems that need no library, longitude and latitude and the web's Mercator, and their metres."""

import math
from typing import NamedTuple

DEGREES, WEB_MERCATOR = "EPSG:4326", "EPSG:3857"


class Ellipsoid(NamedTuple):
    radius: float
    flattening: float

    def metres_of(self, east: float, north: float, latitude: float) -> tuple[float, float]:
        """The lengths of small steps in longitude and in latitude, from the two radii of curvature."""
        squared_eccentricity = self.flattening * (2 - self.flattening)
        angle = math.radians(min(abs(latitude), 89.9))
        shrink = 1 - squared_eccentricity * math.sin(angle) ** 2
        parallel = self.radius * math.cos(angle) / math.sqrt(shrink)
        meridian = self.radius * (1 - squared_eccentricity) / shrink**1.5
        return math.radians(east) * parallel, math.radians(north) * meridian

    def point(self, longitude: float, latitude: float) -> tuple[float, float, float]:
        """From the centre of the body. Distances between such points hold at the poles too."""
        squared_eccentricity = self.flattening * (2 - self.flattening)
        east, north = math.radians(longitude), math.radians(latitude)
        normal = self.radius / math.sqrt(1 - squared_eccentricity * math.sin(north) ** 2)
        ring = normal * math.cos(north)
        return ring * math.cos(east), ring * math.sin(east), normal * (1 - squared_eccentricity) * math.sin(north)


WGS84 = Ellipsoid(6378137.0, 1 / 298.257223563)
WEB_SPHERE = Ellipsoid(WGS84.radius, 0.0)


def from_web_mercator(x: float, y: float) -> tuple[float, float]:
    north = math.atan(math.sinh(min(max(y / WEB_SPHERE.radius, -5), 5)))
    return math.degrees(x / WEB_SPHERE.radius), math.degrees(north)
