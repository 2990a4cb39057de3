"""Prints where PROJ puts a place in many coordinate reference systems, with each row's tolerance."""

import sys
import warnings

from pyproj import CRS, Transformer

# Each method in both hemispheres where it is used there, with feet, prime meridians and reversed axes.
CODES = [
    2039, 2053, 2056, 2154, 2163, 2180, 2193, 2229, 2263, 2314, 2953, 3005, 3031, 3035, 3057, 3067,
    3068, 3078, 3112, 3167, 3310, 3375, 3395, 3409, 3413, 3414, 3577, 3832, 3857, 3879, 3994, 4087,
    5070, 5179, 5513, 5514, 5880, 6677, 6931, 6933, 8857, 21781, 23030, 23700, 25832, 26717,
    27572, 27700, 28992, 29873, 31370, 31467, 32661, 32756,
]  # fmt: skip
IN_WKT = [2056, 2263, 3035, 3395, 3413, 3857, 5513, 5514, 23030, 27572, 27700, 28992, 31370, 31467]
# PROJ chooses among several shifts of a datum, and a code here has one.
DATUM_METRES = 15.0
SHIFT = "+towgs84=-87,-98,-121,0.3,-0.2,0.8,-4"


def row(text: str, crs: CRS, place: tuple[float, float], tolerance: float) -> None:
    x, y = Transformer.from_crs(4326, crs, always_xy=True).transform(*place)
    print(text, *place, f"{x:.5f}", f"{y:.5f}", tolerance, sep="\t")


def main() -> None:
    warnings.simplefilter("ignore")
    for code in [int(word) for word in sys.argv[1:]] or CODES:
        crs = CRS.from_epsg(code)
        assert crs.area_of_use is not None
        west, south, east, north = crs.area_of_use.bounds
        longitude = west + 0.4 * ((east - west) % 360 or 360)
        place = (round((longitude + 180) % 360 - 180, 3), round(0.4 * south + 0.6 * north, 3))
        row(f"EPSG:{code}", crs, place, DATUM_METRES)
        # With the shift spelled out, both sides compute the same.
        words = [word for word in crs.to_proj4().split() if not word.startswith("+towgs84")]
        text = " ".join(words)
        if not any(word in text for word in ["+datum", "+nadgrids", "+R=", "sphere"]):
            text += " " + SHIFT
        if "NAD27" not in text:
            row(text, CRS.from_proj4(text), place, 0.002)
        if code == 2263:
            heights = CRS.from_user_input("EPSG:2263+6360")
            row(heights.to_wkt("WKT1_ESRI"), crs, place, DATUM_METRES)
        if code in IN_WKT:
            for version in ["WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"]:
                if (code, version) == (5513, "WKT1_GDAL"):
                    continue  # This text has no axes, so only its code tells it from 5514.
                # Without its code, the text itself has to be understood.
                wkt = crs.to_wkt(version).replace(f',AUTHORITY["EPSG","{code}"]]', "]")
                row(wkt.replace(f',ID["EPSG",{code}]]', "]"), crs, place, DATUM_METRES)


main()
